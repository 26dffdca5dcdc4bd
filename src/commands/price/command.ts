/** One firm's values, risk and Greeks, from its assets, its equity, or its equity and that equity's volatility. */
import { NOT_NEGATIVE, POSITIVE } from '../../checks.js';
import { solveSnapshot } from '../../core/forecast/fit.js';
import { greeks, impliedAsset, price, type Params } from '../../core/models/index.js';
import { list, number, rate } from '../../core/options/kinds.js';
import type { OptionTable, SettledOptions } from '../../core/options/table.js';
import { InputError } from '../../errors.js';
import { columnsOf, renderTable, snakeCase } from '../../io/write/index.js';
import { option } from '../../option-names.js';
import { defineCommand } from '../definition.js';
import { tabulate } from '../records.js';
import { givenParams, MODEL_OPTIONS } from './model-options.js';
import { PD_METHOD, PRICE_ROUTE } from './route.js';

const PRICE_OPTIONS = {
  asset: {
    heading: 'Firm',
    kind: number(POSITIVE),
    help: "The firm's assets have this market value, in any unit of money.",
    conflicts: ['equity', 'equityVol'],
  },
  equity: {
    kind: number(POSITIVE),
    help: 'The firm has this market capitalisation, from which the value of its assets is solved.',
  },
  equityVol: {
    kind: number(POSITIVE),
    help: `The firm's equity has this yearly volatility, such as 0.8 or 80%, from which Merton's asset volatility is
        solved.`,
  },
  debt: {
    kind: number(NOT_NEGATIVE),
    help: 'The firm owes this amount at maturity, in the same unit as its assets or equity.',
    isRequired: true,
  },
  rate: {
    kind: rate(),
    help: 'Use this continuously compounded risk-free rate, such as 4.5% or 0.045.',
    isRequired: true,
  },
  maturity: {
    kind: number(POSITIVE),
    placeholder: 'years',
    help: 'The debt falls due in this many years.',
    default: 1,
  },
  drift: {
    kind: rate(),
    help: `The assets are expected to grow at this yearly rate, which dd and pd use. The default is the risk-free
        rate.`,
  },
  horizons: {
    kind: list(number(POSITIVE)),
    placeholder: 'years,...',
    help: `Give dd, pd and the spread as if the debt fell due in each of these numbers of years, as in 1,3,5. The
        default is the maturity.`,
  },
  ...MODEL_OPTIONS,
  pdMethod: PD_METHOD,
} satisfies OptionTable;

type Terms = SettledOptions<typeof PRICE_OPTIONS>;

function findAssets(terms: Terms): { asset: number; params: Params } {
  const { asset, equity, equityVol, model, debt, rate, maturity } = terms;
  const params = givenParams(terms);
  if (asset !== undefined) return { asset, params };
  if (equity === undefined) {
    throw new InputError(
      `Give ${option('asset')} or ${option('equity')} with the model's parameters, or ${option('equity')} with ${option('equityVol')}.`,
      'missing-option',
      'asset',
    );
  }
  const firm = { equity, debt, rate, maturity };
  if (equityVol === undefined) return { asset: impliedAsset(model, params, firm), params };
  if (model !== 'merton' || Object.keys(params).length > 0) {
    throw new InputError(
      `${option('equityVol')} finds sigma from Merton's two equations. Leave out the model and its parameters, or leave out ${option('equityVol')}.`,
      'conflicting-options',
      'equityVol',
    );
  }
  const solved = solveSnapshot({ ...firm, equityVol });
  if (solved.message !== undefined) throw new InputError(solved.message, 'out-of-reach');
  return solved;
}

/** A record for each horizon. Values and Greeks are those of the debt's own maturity in all of them. */
function valueFirm(terms: Terms): Record<string, number>[] {
  const { model, debt, rate, maturity, drift = rate, pdMethod } = terms;
  const { asset, params } = findAssets(terms);
  const firm = { asset, debt, rate, maturity, drift };
  const { equity, debtValue } = price(model, params, firm);
  const sensitivities = greeks(model, params, firm);
  return (terms.horizons ?? [maturity]).map((horizon) => {
    const risk = price(model, params, { ...firm, maturity: horizon }, { pdMethod });
    const { dd, pd, ddRiskNeutral, pdRiskNeutral, spread, pdFirstPassage } = risk;
    return {
      horizon,
      ...firm,
      ...params,
      equity,
      debtValue,
      ...{ dd, pd, ddRiskNeutral, pdRiskNeutral, spread },
      ...(pdFirstPassage !== undefined && { pdFirstPassage }),
      ...sensitivities,
    };
  });
}

export default defineCommand({
  help: `This command values one firm from the numbers in its options, and reads no file. Give --equity with
    --equity-vol, or else give --asset or --equity with the model's parameters. It writes the values of assets, equity
    and debt, the distance to default (dd), the model's probability of default (pd), the credit spread and the Greeks
    of equity.`,
  options: PRICE_OPTIONS,
  example: 'firmvalue price --equity 3 --equity-vol 0.8 --debt 10 --rate 5% --horizon 1,3,5',
  run: (_, options) => valueFirm(options),
  *tables(values, { model }) {
    const records = values.map((value) => ({ model, ...value }));
    yield tabulate({ fields: { model: 'text' }, records }, Object.keys(records[0]).join(' '));
  },
  // Twenty columns do not fit a terminal, so the table is transposed.
  async *view(records, { model }) {
    const horizons = columnsOf('number', ...records.map(({ horizon }) => `${horizon}y`));
    const names = Object.keys(records[0]).slice(1);
    const rows = names.map((name) => [snakeCase(name), ...records.map((record) => record[name])]);
    yield renderTable([...columnsOf('text', model), ...horizons], rows);
  },
  route: PRICE_ROUTE,
});
