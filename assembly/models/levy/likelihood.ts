import { Axis, EquityLikelihood } from '../../estimate/equity-likelihood';
import { LikelihoodSearch } from '../../estimate/likelihood-search';
import { PriceSurface } from '../../estimate/price-surface';
import { Window } from '../../estimate/window';
import { Vector } from '../../math/vector';
import { MertonStart } from '../merton/start';
import { Bulk } from './bulk';
import { LevyModel } from './levy-model';
import { StepDensities } from './step-densities';

/** The centre of a peaked law shows at frequencies this many times that of its width. */
const CENTRE_FREQUENCY: f64 = 2.0;

/**
 * The scale parameter and the drift lie on long ridges with the parameters of shape. So their axes are the volatility and
 * the centre of the normal law that looks like the model's at the frequency of a usual return, which the data pin directly.
 */
@final
export class LevyLikelihood extends EquityLikelihood {
  /** Of Merton's assets, and of equity: the least and the most that assets can move. */
  readonly assetBulk: Bulk;
  readonly equityBulk: Bulk;
  readonly densities: StepDensities;
  private readonly frequency: f64;
  private centreLessDrift: f64 = NaN;

  /** It fills in `axes[scaleAxis]`. The window must hold the assets of `merton`. */
  constructor(
    model: LevyModel,
    window: Window,
    axes: StaticArray<Axis>,
    readonly scaleAxis: i32,
    merton: MertonStart,
  ) {
    const assetBulk = new Bulk(window, window.linkReturns());
    const equityBulk = Bulk.ofEquity(window);
    const densities = new StepDensities(model, window);
    axes[scaleAxis] = Axis.logarithmic(0.02 * assetBulk.volatility, 50.0 * max(equityBulk.volatility, merton.sigma));
    axes[scaleAxis].widestError = 1.0;
    super(model, window, axes, merton.sigma, max(abs(merton.drift), abs(equityBulk.centre) + equityBulk.volatility));
    this.assetBulk = assetBulk;
    this.equityBulk = equityBulk;
    this.densities = densities;
    this.frequency = 1.0 / (assetBulk.volatility * Math.sqrt(densities.usualStep));
  }

  /** A search for use under priors, whose scale and centre start at those of Merton's assets. */
  searchFromBulk(): LikelihoodSearch {
    this.takeShortcuts();
    this.densities.takeShortcuts();
    this.surface = PriceSurface.of(this.model, this.window);
    if (!this.surface) (this.model as LevyModel).sumNearNodesOnce(this.window.points);
    this.interpolateLoosely();
    const search = new LikelihoodSearch(this);
    this.startAt(search, this.assetBulk);
    return search;
  }

  /** Starts the scale and the centre at those of these returns. */
  startAt(search: LikelihoodSearch, bulk: Bulk): void {
    search.setStart(this.scaleAxis, bulk.volatility);
    search.setStartDrift(bulk.centre);
  }

  logDensities(densities: Vector, nearby: bool): f64 {
    this.densities.fill(this.returns, this.drift, nearby, this.exact, densities);
    return 0.0;
  }

  toParameters(): void {
    const model = this.model as LevyModel;
    const isFree = !this.isFixed(this.scaleAxis);
    const width = model.parameters[this.scaleAxis] * this.frequency;
    if (isFree) model.parameters[this.scaleAxis] = 1.0;
    model.prepare();
    const multiple = isFree ? (0.5 * width * width) / model.exponent.fall(this.frequency) : 1.0;
    if (isFree) model.parameters[this.scaleAxis] = model.scaleFor(multiple);
    this.centreLessDrift = multiple * model.exponent.centre(CENTRE_FREQUENCY * this.frequency);
    this.drift -= this.centreLessDrift;
  }

  /** A move of the last coordinate alone does not pass through `toParameters`. */
  invertAt(point: Vector, nearby: bool): bool {
    (this.model as LevyModel).exponent.isNearby = nearby;
    const isInverted = super.invertAt(point, nearby);
    this.drift = this.axes[this.size - 1].toValue(point[this.size - 1]) - this.centreLessDrift;
    return isInverted;
  }
}
