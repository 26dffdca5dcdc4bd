/** A table of scores, or of anything else by firm and date, as the hazard model reads it. */
import { covariateValues, resolveCovariate } from '../../core/forecast/covariates.js';
import { scoreKind } from '../../core/forecast/model.js';
import type { History } from '../../core/forecast/training/history.js';
import { isDefaulted } from '../../score/files/flags.js';
import { readScoreNumbers, type ScoreKeys } from '../../score/files/read-scores.js';

/** A row's rating rests on its `pd_through_cycle` beside the forecast. */
export type CovariateTable = ScoreKeys & History & { throughCycle?: Float64Array };

export async function readCovariates(keys: ScoreKeys, names: readonly string[]): Promise<CovariateTable> {
  const { table, model, method, horizon } = keys;
  const columns: Float64Array[] = [];
  for (const headers of names.map((name) => resolveCovariate(name, table.header))) {
    const parts: Float64Array[] = [];
    for (const header of headers) parts.push(await readScoreNumbers(table, header));
    columns.push(covariateValues(parts));
  }
  return {
    ...keys,
    names,
    columns,
    throughCycle: table.find('pd_through_cycle') ? await table.numbers('pd_through_cycle') : undefined,
    isDefaulted: (row) => isDefaulted(keys, row),
    kindOf: (row) => scoreKind(model[row], method[row], horizon[row]),
  };
}
