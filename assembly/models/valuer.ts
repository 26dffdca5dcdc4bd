import { FitSlot, PriceSlot, RequestSlot } from '../../src/core/kernel/protocol';
import { Estimate } from '../estimate/estimate';
import { Inverter } from '../estimate/inversion';
import { Claims, DefaultRisk, Terms } from '../estimate/pricer';
import { newZeros, Vector } from '../math/vector';
import { Model } from './model';

/** Turns a model's claims and default risks into the reported numbers. */
@final
export class Valuer {
  private readonly claims: Claims = new Claims();
  private readonly risk: DefaultRisk = new DefaultRisk();

  constructor(private readonly model: Model) {}

  /** By `PriceSlot`. */
  price(asset: f64, terms: Terms, drift: f64): Vector {
    const out = newZeros(PriceSlot.Count);
    this.write(terms.moneyness(asset), terms, drift, out, 0);
    return out;
  }

  /** Fills `out` by `PriceSlot`, from position `at`. */
  private write(x: f64, terms: Terms, drift: f64, out: Vector, at: i32): void {
    const claims = this.claims;
    const risk = this.risk;
    const unit = terms.discountedDebt();
    this.model.value(x, terms, claims);
    out[at + PriceSlot.Equity] = unit * claims.equity;
    out[at + PriceSlot.DebtValue] = unit * claims.debtValue;
    out[at + PriceSlot.Delta] = claims.delta;
    let logDebtValue = claims.loss < 0.5 ? Math.log1p(-claims.loss) : Math.log(claims.debtValue);
    if (claims.debtValue < f64.MIN_NORMAL_VALUE) logDebtValue = this.model.logTinyDebtValue(x, terms);
    out[at + PriceSlot.Spread] = (0.0 - logDebtValue) / terms.maturity;

    this.model.defaultRisk(x, terms, terms.rate, risk);
    out[at + PriceSlot.PdRiskNeutral] = risk.pd;
    out[at + PriceSlot.DdRiskNeutral] = risk.dd;
    if (drift != terms.rate) this.model.defaultRisk(x, terms, drift, risk);
    out[at + PriceSlot.Pd] = risk.pd;
    out[at + PriceSlot.Dd] = risk.dd;
    out[at + PriceSlot.PdFirstPassage] = risk.firstPassage;
  }

  /** Fills all the valuations of a record, at its drift, for a last row that has this x and these terms. */
  writeAll(x: f64, terms: Terms, request: Vector, record: Vector): void {
    const maturity = terms.maturity;
    for (let i = 0, at: i32 = FitSlot.Prices; at < record.length; i++, at += PriceSlot.Count) {
      terms.maturity = horizonOf(i, request, record);
      this.write(x + terms.rate * (terms.maturity - maturity), terms, record[FitSlot.Drift], record, at);
    }
    terms.maturity = maturity;
  }
}

/** The asset value at which a prepared model prices equity as given. NaN if there is none. */
export function findAsset(model: Model, equity: f64, terms: Terms): f64 {
  const unit = terms.discountedDebt();
  return unit * Math.exp(new Inverter().solve(model, equity / unit, terms));
}

/** Of a record's last row. */
export function termsOf(record: Vector): Terms {
  return new Terms(record[FitSlot.Debt], record[FitSlot.Rate], record[FitSlot.Maturity]);
}

/** A record's equity, less the dividends that are set aside until the maturity. */
export function workingEquity(record: Vector): f64 {
  const payout = record[FitSlot.DividendYield];
  return record[FitSlot.Equity] * (payout > 0.0 ? Math.exp(-payout * record[FitSlot.Maturity]) : 1.0);
}

/** A record has a valuation at its maturity, and then one at each horizon of the request. */
export function horizonOf(valuation: i32, request: Vector, record: Vector): f64 {
  return valuation == 0 ? record[FitSlot.Maturity] : request[RequestSlot.Horizons + valuation - 1];
}

/** Reports a fit whose last row has this x and these terms, with all its valuations. */
export function publishFit(model: Model, estimate: Estimate, x: f64, terms: Terms): void {
  const record = estimate.record;
  const asset = terms.discountedDebt() * Math.exp(x);
  if (isNaN(estimate.drift)) estimate.drift = terms.rate;
  estimate.publish(model.parameters);
  record[FitSlot.Asset] = asset;
  record[FitSlot.AssetVol] = model.assetVolatility(asset);
  new Valuer(model).writeAll(x, terms, estimate.request, record);
}
