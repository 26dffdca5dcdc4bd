/** A printed figure beside its fresh value. The verdict comes from the two numbers; a note only explains a gap. */

/** Why a figure is known to differ. */
export interface Explanation {
  /** `differs` is for a gap that is understood or expected, but does not prove the printed figure wrong. */
  verdict: 'print-wrong' | 'differs';
  reason: string;
}

export interface Figure {
  /** Such as a rating, or a debt and an estimator. */
  case: string;
  quantity: string;
  /** In the paper's unit, as `computed` and `tolerance` are. */
  printed: number;
  computed: number;
  /** The gap that rounding or sampling error allows. */
  tolerance: number;
}

export interface ComparedFigure extends Figure {
  verdict: 'agrees' | Explanation['verdict'];
  reason?: string;
}

export interface Reproduction {
  /** The inputs and units, and anything else that a reader of the figures needs. */
  notes: string[];
  comparisons: ComparedFigure[];
}

export function compare(figure: Figure, explanation?: Explanation): ComparedFigure {
  if (Math.abs(figure.computed - figure.printed) <= figure.tolerance) return { ...figure, verdict: 'agrees' };
  // A figure that could not be computed is no evidence that the printed one is wrong.
  return { ...figure, verdict: 'differs', ...(Number.isFinite(figure.computed) && explanation) };
}

export function printWrong(reason: string): Explanation {
  return { verdict: 'print-wrong', reason };
}
