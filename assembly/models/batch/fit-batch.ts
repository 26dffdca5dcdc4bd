/** Fits all the windows of a batch in one call. The layouts are in src/core/kernel/protocol.ts. */
import { FitSlot, FlagBit, Outcome, RequestSlot, WindowSlot } from '../../../src/core/kernel/protocol';
import { markArena, releaseTo } from '../../arena-marks';
import { copyVector, newZeros, Vector, viewOf } from '../../math/vector';
import { History, openHistory } from '../registry';
import { BatchRows, copyIfGiven } from './batch-rows';
import { concludeFit, recordLength } from './conclude';
import { fitSeries } from './fit-series';
import { TimeSteps } from './time-steps';


@final
class BatchFitter {
  readonly record: Vector;
  private readonly parameters: Vector;
  private readonly steps: TimeSteps | null;
  /** The sums that the windows of one firm share, and that firm's first row. */
  private history: History | null = null;
  private historyRow: i32 = -1;
  private readonly start: usize;

  constructor(
    private readonly fixed: Vector,
    private readonly request: Vector,
    private readonly rows: BatchRows,
  ) {
    const days = rows.days;
    this.record = newZeros(recordLength(request));
    this.parameters = newZeros(fixed.length);
    this.steps = days ? new TimeSteps(days) : null;
    this.start = markArena();
  }

  /** Fills `record` for the window that is described from position `at`, and `path` unless it is null. */
  fit(windows: Vector, at: i32, path: Vector | null): void {
    const rows = this.rows;
    const record = this.record.fill(NaN);
    const first = <i32>windows[at + WindowSlot.FirstRow];
    const count = <i32>windows[at + WindowSlot.Rows];
    record[FitSlot.Outcome] = <f64>Outcome.Skipped;
    record[FitSlot.Flags] = 0.0;
    if (count == 0) return;

    const last = first + count - 1;
    const changeRow = <i32>windows[at + WindowSlot.ChangeRow];
    record[FitSlot.LastRow] = <f64>last;
    record[FitSlot.Rows] = <f64>count;
    record[FitSlot.ChangeYears] = windows[at + WindowSlot.ChangeYears];
    record[FitSlot.Equity] = rows.equity[last];
    record[FitSlot.Debt] = rows.debt[last];
    record[FitSlot.Rate] = rows.rate[last];
    record[FitSlot.Maturity] = rows.maturityOn(last);
    if (this.request[RequestSlot.RateAsDrift] != 0.0) this.request[RequestSlot.Drift] = rows.rate[last];
    copyVector(this.parameters, this.fixed, this.fixed.length);

    const history = this.historyOf(<i32>windows[at + WindowSlot.FirmFirstRow], <i32>windows[at + WindowSlot.FirmRows]);
    const mark = markArena();
    const steps = this.steps;
    const time = steps
      ? steps.timesOf(first, count, windows[at + WindowSlot.Frequency], windows[at + WindowSlot.PeriodsPerYear])
      : copyIfGiven(rows.time, first, count);
    const origin = this.historyRow;
    // The history keeps what it allocates, as later windows use the same sums.
    const isShared =
      history !== null &&
      time === null &&
      (history as History).fit(first - origin, last - origin, changeRow - origin, this.request, record);
    let outcome: i32 = Outcome.Ok;
    const lasting = time ? mark : markArena();
    if (!isShared) {
      const series = rows.observations(first, count, time, true);
      outcome = fitSeries(this.parameters, this.request, series, changeRow - first, record, path);
      record[FitSlot.FaultyRow] = <f64>(first + series.faultyRow);
      record[FitSlot.GivenEquityVol] = series.givenEquityVol(count - 1);
    }
    if (steps && steps.hasGap) record[FitSlot.Flags] += <f64>FlagBit.Gap;
    concludeFit(outcome, rows.hasOneMaturity(first, count), this.request, record);
    releaseTo(lasting);
  }

  private historyOf(first: i32, count: i32): History | null {
    if (count == 0) return null;
    if (first != this.historyRow) {
      releaseTo(this.start);
      this.history = openHistory(this.rows.observations(first, count, null, false));
      this.historyRow = first;
    }
    return this.history;
  }
}

/**
 * Writes a record for each window to `out`. `fixed` holds the parameters that are held, and NaN for the others.
 * With `wantsPaths`, three values for each row of each window follow the records: see `fitSeries`.
 */
export function fitBatch(
  fixed: Vector,
  request: Vector,
  rows: BatchRows,
  windows: Vector,
  wantsPaths: bool,
  out: Vector,
): void {
  const fitter = new BatchFitter(fixed, request, rows);
  const length = fitter.record.length;
  const count = windows.length / WindowSlot.Count;
  let pathAt = count * length;
  for (let window = 0; window < count; window++) {
    fitter.fit(windows, window * WindowSlot.Count, wantsPaths ? viewOf(out, pathAt) : null);
    copyVector(viewOf(out, window * length), fitter.record, length);
    pathAt += 3 * <i32>windows[window * WindowSlot.Count + WindowSlot.Rows];
  }
}
