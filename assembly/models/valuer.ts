import { PriceSlot } from '../../src/kernel/protocol';
import { Vector } from '../math/vector';
import { Claims, DefaultRisk, Model, Terms } from './model';

/** Turns a model's claims and default risks into the reported numbers. */
@final
export class Valuer {
  private readonly claims: Claims = new Claims();
  private readonly risk: DefaultRisk = new DefaultRisk();

  constructor(private readonly model: Model) {}

  /** Fills `out` by `PriceSlot`, from position `at`. */
  write(x: f64, terms: Terms, drift: f64, out: Vector, at: i32): void {
    const claims = this.claims;
    const risk = this.risk;
    const unit = terms.discountedDebt();
    this.model.value(x, terms, claims);
    out[at + PriceSlot.Equity] = unit * claims.equity;
    out[at + PriceSlot.DebtValue] = unit * claims.debtValue;
    out[at + PriceSlot.Delta] = claims.delta;
    const logDebtValue = claims.loss < 0.5 ? Math.log1p(-claims.loss) : Math.log(claims.debtValue);
    out[at + PriceSlot.Spread] = (0.0 - logDebtValue) / terms.maturity;

    this.model.defaultRisk(x, terms, terms.rate, risk);
    out[at + PriceSlot.PdRiskNeutral] = risk.pd;
    out[at + PriceSlot.DdRiskNeutral] = risk.dd;
    if (drift != terms.rate) this.model.defaultRisk(x, terms, drift, risk);
    out[at + PriceSlot.Pd] = risk.pd;
    out[at + PriceSlot.Dd] = risk.dd;
    out[at + PriceSlot.PdFirstPassage] = risk.firstPassage;
  }
}
