const MATURITIES = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20, 25, 30];

/**
 * The figures that Mo (2016) prints for five ratings, with their misprints.
 * - `spreads` is Table 15, in per cent: Reuters's spreads of industrial bonds.
 * - `params` and `asset` are Tables 16 and 17. `meanReturn` is their m, the mean annual log-return of assets under CTS.
 * - `errors` is Tables 18 and 19, and `pds` is Tables 20 and 21, in per cent.
 */
export const PRINTED_RATINGS = [
  {
    name: 'AAA',
    maturities: MATURITIES,
    spreads: [0.21, 0.26, 0.38, 0.45, 0.53, 0.55, 0.61, 0.65, 0.7, 0.76, 0.84, 0.99, 1.22, 1.27, 1.21],
    meanReturn: 0.0153,
    cts: {
      params: { alpha: 0.8049, c: 0.5569, lambdaPlus: 59.6313, lambdaMinus: 3.2948 },
      asset: 4.0157,
      errors: { aae: 0, ape: 0, arpe: 0.1508, rmse: 0 },
      pds: [0.29, 1.04, 2.07, 3.21, 4.34, 5.43, 6.45, 7.4, 8.27, 9.07, 10.49, 12.23, 14.39, 15.92, 17.04],
    },
    merton: {
      params: { sigma: 0.3093 },
      asset: 2.9293,
      errors: { aae: 0.0011, ape: 0.1533, arpe: 0.2399, rmse: 0.0012 },
      pds: [0.04, 1.05, 3.41, 6.34, 9.36, 12.29, 15.04, 17.6, 19.98, 22.18, 26.16, 31.22, 37.97, 43.3, 47.69],
    },
  },
  {
    name: 'AA',
    maturities: MATURITIES,
    spreads: [0.3, 0.32, 0.42, 0.53, 0.65, 0.72, 0.83, 0.95, 1.08, 1.21, 1.37, 1.49, 1.53, 1.46, 1.14],
    meanReturn: 0.0153,
    cts: {
      params: { alpha: 0.8725, c: 0.6082, lambdaPlus: 48.0487, lambdaMinus: 3.947 },
      asset: 3.3357,
      errors: { aae: 0.0011, ape: 0.1179, arpe: 0.1527, rmse: 0.0013 },
      pds: [0.45, 1.67, 3.23, 4.81, 6.3, 7.65, 8.86, 9.95, 10.93, 11.81, 13.31, 15.1, 17.21, 18.65, 19.67],
    },
    merton: {
      params: { sigma: 0.3302 },
      asset: 2.8262,
      errors: { aae: 0.0012, ape: 0.128, arpe: 0.1902, rmse: 0.0014 },
      pds: [0.12, 1.99, 5.36, 9.09, 12.69, 16.03, 19.08, 21.88, 24.44, 26.79, 30.97, 36.24, 43.17, 48.6, 53.05],
    },
  },
  {
    name: 'A',
    maturities: MATURITIES,
    spreads: [0.43, 0.58, 0.71, 0.79, 0.88, 0.92, 1.02, 1.15, 1.31, 1.47, 1.65, 1.75, 1.75, 1.62, 1.41],
    meanReturn: -0.0439,
    cts: {
      params: { alpha: 0.8963, c: 0.6209, lambdaPlus: 52.6168, lambdaMinus: 4.2247 },
      asset: 2.8342,
      errors: { aae: 0.0014, ape: 0.1228, arpe: 0.1484, rmse: 0.0016 },
      pds: [1.08, 4.08, 7.8, 11.54, 15.06, 18.29, 21.25, 23.96, 26.45, 28.75, 32.84, 38.03, 44.91, 50.34, 54.79],
    },
    merton: {
      params: { sigma: 0.3365 },
      asset: 2.5692,
      errors: { aae: 0.0016, ape: 0.1359, arpe: 0.1908, rmse: 0.0019 },
      pds: [0.37, 3.52, 7.98, 12.38, 16.37, 19.94, 23.12, 25.98, 28.56, 30.92, 35.05, 40.2, 46.91, 52.13, 56.39],
    },
  },
  {
    name: 'BBB',
    maturities: MATURITIES,
    spreads: [0.96, 1.11, 1.32, 1.44, 1.53, 1.6, 1.78, 2.04, 2.3, 2.53, 2.77, 2.8, 2.69, 2.4, 2.0],
    meanReturn: -0.0899,
    cts: {
      params: { alpha: 0.7461, c: 0.5356, lambdaPlus: 54.3634, lambdaMinus: 1.6673 },
      asset: 4.1039,
      errors: { aae: 0.0023, ape: 0.1174, arpe: 0.1214, rmse: 0.0027 },
      pds: [2.23, 6.02, 10.3, 14.55, 18.58, 22.35, 25.84, 29.07, 32.07, 34.85, 39.85, 46.23, 54.69, 61.27, 66.56],
    },
    merton: {
      params: { sigma: 0.3997 },
      asset: 2.5697,
      errors: { aae: 0.0028, ape: 0.1449, arpe: 0.1782, rmse: 0.0034 },
      pds: [1.39, 7.48, 13.93, 19.56, 24.37, 28.5, 31.1, 35.28, 38.13, 40.69, 45.16, 50.65, 57.72, 63.15, 67.52],
    },
  },
  {
    name: 'BB',
    maturities: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 15, 20, 25],
    spreads: [1.72, 2.72, 3.31, 3.46, 3.43, 3.35, 3.36, 3.41, 3.49, 3.61, 3.86, 3.64, 3.04],
    meanReturn: -0.0809,
    cts: {
      params: { alpha: 0.9614, c: 1.2377, lambdaPlus: 53.6, lambdaMinus: 6.1976 },
      asset: 2.0631,
      errors: { aae: 0.0016, ape: 0.0481, arpe: 0.0463, rmse: 0.0019 },
      pds: [8.19, 18.45, 26.09, 31.94, 36.65, 40.56, 43.89, 46.8, 49.38, 51.69, 60.58, 66.83, 71.6],
    },
    merton: {
      params: { sigma: 0.422 },
      asset: 1.8996,
      errors: { aae: 0.0017, ape: 0.0527, arpe: 0.0542, rmse: 0.0022 },
      pds: [8.92, 20.39, 28.26, 34.07, 38.62, 42.37, 45.53, 48.28, 50.7, 52.87, 61.2, 67.07, 71.56],
    },
  },
];
