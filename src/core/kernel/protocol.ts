/** The codes and layouts of calls into a model's kernel. Both AssemblyScript and TypeScript compile this file. */

/** How a fit ended. Only the first two have numbers. The faults in data come with the row in `FitSlot.FaultyRow`. */
export const enum Outcome {
  Ok,
  NoDebt,
  /** The window was not to be fitted. */
  Skipped,
  BadEquity,
  BadDebt,
  BadRate,
  BadMaturity,
  BadTime,
  BadEquityVol,
  BadDividendYield,
  ConstantEquity,
  /** `FitSlot.RowsNeeded` says how many would do. */
  TooFewRows,
  /** A method that works on quarters was given too few. */
  TooFewQuarters,
  NoAssetValue,
  NoConvergence,
  /** The model cannot give the default probability accurately at the fitted parameters. */
  Inaccurate,
  NoShockedAssetValue,
  InaccurateUnderShock,
}

/** The flags of a score, in the order in which they are written. */
export const enum FlagBit {
  Stale = 1 << 0,
  RowsSkipped = 1 << 1,
  DebtIncomplete = 1 << 2,
  Gap = 1 << 3,
  FlatPrices = 1 << 4,
  EquityJump = 1 << 5,
  ReturnsIgnored = 1 << 6,
  ImplausibleLeverage = 1 << 7,
  AtBound = 1 << 8,
  Unidentified = 1 << 9,
  NegativeSpread = 1 << 10,
  RateBias = 1 << 11,
  Filled = 1 << 12,
  NoForecast = 1 << 13,
  Snapshot = 1 << 14,
  ShortWindow = 1 << 15,
  Defaulted = 1 << 16,
  SplitSuspected = 1 << 17,
}

/** Positions in the request, which holds for all the windows of a call. Switches are 0 or 1. */
export const enum RequestSlot {
  /** The method's position in the model's entry of the table. */
  Method,
  IncludeDebtChanges,
  IncludeEquityJumps,
  Penalty,
  Profile,
  /** Whether the distances get intervals. */
  Intervals,
  /** The drift behind the physical PD; NaN for the estimate. */
  Drift,
  /** The drift is each window's last rate. */
  RateAsDrift,
  /** A drift that is estimated from implied assets is corrected to the accrued one. */
  Accrued,
  /** The fit may double as the forecast's basis. Its record gets `FitSlot.LevelDistance`, and under `mle` the `kmv` fit. */
  Basis,
  /** The method takes the assets to be equity plus debt, and solves nothing. */
  BookAssets,
  HorizonCount,
  /** The horizons follow from here. */
  Horizons,
}

/** Positions in the description of a window. Rows are counted from the start of the batch. */
export const enum WindowSlot {
  FirstRow,
  /** Zero for a window that is not to be fitted. */
  Rows,
  /** The row from which `FitSlot.EquityChange` runs, and the years from it to the last row. */
  ChangeRow,
  ChangeYears,
  /**
   * The periods in a year by the firm's frequency, and by the user's option or else 0. They apply to rows that have
   * days.
   */
  Frequency,
  PeriodsPerYear,
  /** The range of all the firm's rows. `FirmRows` is zero unless its windows may share their work. */
  FirmFirstRow,
  FirmRows,
  Count,
}

/** A fit reports these for each parameter, one parameter after another. */
export const enum EstimateSlot {
  Value,
  Error,
  Low,
  High,
  Count,
}

export const MOST_PARAMETERS = 5;

/** Positions in the record of a fit. What a method does not give is NaN, as is nearly all of a fit that failed. */
export const enum FitSlot {
  Outcome,
  Flags,
  FaultyRow,
  RowsNeeded,
  /** The window's last row in the batch, its count of rows, and the time from its first row to its last. */
  LastRow,
  Rows,
  Years,
  /** The time over which `EquityChange` is taken. */
  ChangeYears,
  /** On the last row. */
  Equity,
  Debt,
  Rate,
  Maturity,
  GivenEquityVol,
  DividendYield,
  Asset,
  AssetVol,
  /** The standard error of the log of the volatility, behind the intervals of the distances. */
  LogVolError,
  Drift,
  DriftError,
  /** The estimated drift less the accrued one, where the first is reported. */
  DriftBias,
  LogLikelihood,
  PriorShare,
  EquityVol,
  EquityChange,
  /** The geometric mean of the window's restated equity, and the last row's risk-neutral distance at that equity. */
  EquityLevel,
  LevelDistance,
  /** The volatility and the risk-neutral distance by `kmv`, which Merton's `mle` solves first. */
  KmvVol,
  KmvDistance,
  /** By `EstimateSlot`. */
  Estimates,
  /** By `PriceSlot`: a valuation at the maturity, and then one at each horizon. */
  Prices = Estimates + MOST_PARAMETERS * EstimateSlot.Count,
}

/** Positions in a valuation. Those after `PdFirstPassage` are filled for fits alone. */
export const enum PriceSlot {
  Equity,
  DebtValue,
  Delta,
  Spread,
  Pd,
  Dd,
  PdRiskNeutral,
  DdRiskNeutral,
  PdFirstPassage,
  DdLow,
  DdHigh,
  DdRiskNeutralLow,
  DdRiskNeutralHigh,
  /** The flags that may hold at one horizon and not at another. */
  Flags,
  Count,
}

export const enum GreekSlot {
  Delta,
  Gamma,
  Vega,
  Theta,
  Rho,
  Count,
}

/** The causes of a move, in the order of src/score/changes/factors.ts. */
export const enum Cause {
  Equity,
  Debt,
  Volatility,
  Drift,
  Rate,
  Maturity,
  Dividends,
  Count,
}
