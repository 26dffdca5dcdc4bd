/** Mo (2016), Tables 18 to 21: the CTS and Merton models on five spread curves, at the paper's own parameters. */
import { calibrateSpreads } from '../../core/curves/calibrate.js';
import type { SpreadErrors } from '../../core/curves/types.js';
import { price } from '../../core/models/price.js';
import type { Params } from '../../core/models/types.js';
import cephes from '../../core/lazy/cephes.cjs';
import { compare, printWrong, type ComparedFigure, type Explanation, type Reproduction } from './comparison.js';
import { ERRORS, FITS, maturitiesOf, MEAN_RETURNS, PDS, SPREADS, type Rating } from './mo-ratings.js';

type Model = 'cts' | 'merton';

const RATINGS = Object.keys(SPREADS) as Rating[];
const RATE = 0.0153;
const INPUTS = `The parameters are those of Tables 16 and 17. The paper omits the debt 1 and rate ${RATE}, which are inferred from its figures.`;
/** The printed parameters are rounded to four decimals, which moves a result by more than its own rounding. */
const TOLERANCE = { error: 0.0001, meanReturn: 0.0001, pdInPerCent: 0.02 };

const PRINTED_AS_ZERO = printWrong("Printed as 0, which the same column's ARPE of 0.15 rules out.");
const MISPRINTS: Partial<Record<string, Explanation>> = {
  'cts AAA aae': PRINTED_AS_ZERO,
  'cts AAA ape': PRINTED_AS_ZERO,
  'cts AAA rmse': PRINTED_AS_ZERO,
  'cts AA ape': printWrong('A misprint: the other three errors of the same fit agree.'),
  'merton BBB 7': printWrong('A misprint of one digit: 31.10 for 32.10.'),
};
const UNCORRECTED = printWrong(
  "The paper sets the mean log-return m to the rate, without the martingale correction, so assets grow at over 7% a year and the PD is too low. The rows 'at the printed m' repeat that error.",
);

export function compareErrors(model: Model): Reproduction {
  const comparisons = RATINGS.flatMap((rating) => {
    const errors = ERRORS[model][rating];
    const spreads = SPREADS[rating].map((spread) => spread / 100);
    const curve = { maturities: maturitiesOf(rating), spreads, rate: RATE };
    const fresh = calibrateSpreads(model, curve, { fixed: FITS[model][rating], starts: 1 }).errors;
    return (Object.keys(errors) as (keyof SpreadErrors)[]).map((quantity) => {
      const figure = { case: rating, quantity, printed: errors[quantity], computed: fresh[quantity] };
      return compare({ ...figure, tolerance: TOLERANCE.error }, MISPRINTS[`${model} ${rating} ${quantity}`]);
    });
  });
  return { notes: ['Errors against the spreads of Table 15, as decimals.', INPUTS], comparisons };
}

function comparePds(
  model: Model,
  rating: Rating,
  { drift = RATE, quantity = 'pd', explanation }: { drift?: number; quantity?: string; explanation?: Explanation } = {},
): ComparedFigure[] {
  const { asset, ...params } = FITS[model][rating];
  return maturitiesOf(rating).map((maturity, at) => {
    const computed = 100 * price(model, params, { asset, debt: 1, rate: RATE, maturity, drift }).pd;
    const figure = { case: `${rating}, ${maturity}y`, quantity, printed: PDS[model][rating][at], computed };
    const known = explanation ?? MISPRINTS[`${model} ${rating} ${maturity}`];
    return compare({ ...figure, tolerance: TOLERANCE.pdInPerCent }, known);
  });
}

/** The mean log-return at which assets are expected to grow at the rate. No printed alpha is 1, where this has a pole. */
function martingaleMeanReturn({ alpha, c, lambdaPlus, lambdaMinus }: Params): number {
  const beyondMean = (lambda: number, side: number): number =>
    (lambda + side) ** alpha - lambda ** alpha - side * alpha * lambda ** (alpha - 1);
  return RATE - c * cephes().gamma(-alpha) * (beyondMean(lambdaPlus, -1) + beyondMean(lambdaMinus, 1));
}

function compareCtsPds(rating: Rating): ComparedFigure[] {
  const printed = MEAN_RETURNS[rating];
  const computed = martingaleMeanReturn(FITS.cts[rating]);
  const figure = { case: rating, quantity: 'm of Table 16', printed, computed, tolerance: TOLERANCE.meanReturn };
  if (printed !== RATE) return [compare(figure), ...comparePds('cts', rating)];
  return [
    compare(figure, UNCORRECTED),
    ...comparePds('cts', rating, { explanation: UNCORRECTED }),
    ...comparePds('cts', rating, { drift: RATE + printed - computed, quantity: 'pd at the printed m' }),
  ];
}

export function comparePdTable(model: Model): Reproduction {
  const comparisons = RATINGS.flatMap((rating) =>
    model === 'cts' ? compareCtsPds(rating) : comparePds(model, rating),
  );
  return { notes: ['Risk-neutral default probabilities, in per cent.', INPUTS], comparisons };
}
