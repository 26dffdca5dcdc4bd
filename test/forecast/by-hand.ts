const YEARS = [
  [-5.268, -0.366, 5.31, -0.47],
  [-4.335, -0.435, 3.284, 0],
  [-4.231, -0.402, 2.313, 0],
  [-4.351, -0.362, 1.902, 0],
  [-4.229, -0.383, 0.916, 0],
];

/** The first tier on daily rows, straight from its definition. The last year's change runs from row `since`, over `years`. */
export function forecastByHand(
  { equity, debt }: { equity: number[]; debt: number[] },
  dd: number,
  since: number,
  years: number,
  horizon: number,
) {
  const moves = equity.slice(1).map((value, at) => Math.log(value / equity[at]));
  const mean = moves.reduce((sum, move) => sum + move) / moves.length;
  const volatility = Math.sqrt((252 * moves.reduce((sum, move) => sum + (move - mean) ** 2, 0)) / moves.length);
  const inputs = [
    1,
    Math.sqrt(20 * Math.log(1 + Math.max(dd, 0) ** 2 / 20)),
    (debt.at(-1)! / (debt.at(-1)! + equity.at(-1)!)) * Math.min(volatility, 0.6),
    Math.log(equity.at(-1)! / equity[since]) / Math.max(years, 1),
  ];
  let intensity = 0;
  for (let year = 0; year < horizon; year++) {
    const log = YEARS[Math.min(year, 4)].reduce((sum, coefficient, at) => sum + coefficient * inputs[at], 0);
    intensity += Math.min(1, horizon - year) * Math.exp(log);
  }
  return 1 - Math.exp(-intensity);
}
