import { Option, type Command } from 'commander';
import { NOT_NEGATIVE, POSITIVE } from '../../checks.js';
import { InputError } from '../../errors.js';
import { greeks, impliedAsset, price, solveSnapshot } from '../../models/index.js';
import type { Debt, Params, PriceOptions } from '../../models/index.js';
import { chooseFormat, columnsOf, snakeCase, writeTable, type OutputOptions } from '../../tables/write/index.js';
import { listOf, numberIn, oneOf, parseRate } from '../arguments.js';
import { addModelOptions, givenParams, type ModelFlags } from '../model-options.js';
import { addOutputOptions } from '../output-options.js';

interface PriceFlags extends Debt, ModelFlags, OutputOptions, PriceOptions {
  asset?: number;
  equity?: number;
  equityVol?: number;
  drift?: number;
  horizon?: number[];
}

function solveTwoEquations(flags: PriceFlags, equity: number, equityVol: number): { asset: number; params: Params } {
  if (flags.model !== 'merton' || Object.keys(givenParams(flags)).length > 0) {
    throw new InputError(
      "--equity-vol finds sigma from Merton's two equations. Leave out the model and its parameters, or leave out --equity-vol.",
      'conflicting-options',
      'equityVol',
    );
  }
  const { debt, rate, maturity } = flags;
  const solved = solveSnapshot({ equity, equityVol, debt, rate, maturity });
  if (solved.message !== undefined) throw new InputError(solved.message, 'out-of-reach');
  return solved;
}

function findAssets(flags: PriceFlags): { asset: number; params: Params } {
  const { asset, equity, equityVol, model, debt, rate, maturity } = flags;
  const params = givenParams(flags);
  if (asset !== undefined) return { asset, params };
  if (equity === undefined) {
    throw new InputError(
      "Give --asset or --equity with the model's parameters, or --equity with --equity-vol.",
      'missing-option',
      'asset',
    );
  }
  if (equityVol !== undefined) return solveTwoEquations(flags, equity, equityVol);
  return { asset: impliedAsset(model, params, { equity, debt, rate, maturity }), params };
}

/** A record for each horizon. Values and Greeks are those of the debt's own maturity in all of them. */
function valueFirm(flags: PriceFlags): Record<string, number>[] {
  const { model, debt, rate, maturity, drift = rate, pdMethod } = flags;
  const { asset, params } = findAssets(flags);
  const firm = { asset, debt, rate, maturity, drift };
  const { equity, debtValue } = price(model, params, firm);
  const sensitivities = greeks(model, params, firm);
  return (flags.horizon ?? [maturity]).map((horizon) => {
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

async function run(flags: PriceFlags): Promise<void> {
  const records = valueFirm(flags);
  const names = Object.keys(records[0]);
  if (chooseFormat(flags) === 'table') {
    // Twenty columns do not fit a terminal, so the table is turned on its side.
    const columns = [
      ...columnsOf('text', flags.model),
      ...columnsOf('number', ...records.map(({ horizon }) => `${horizon}y`)),
    ];
    const rows = names.slice(1).map((name) => [snakeCase(name), ...records.map((record) => record[name])]);
    return writeTable(columns, rows, flags);
  }
  const columns = [...columnsOf('text', 'model'), ...columnsOf('number', ...names.map(snakeCase))];
  return writeTable(
    columns,
    records.map((record) => [flags.model, ...Object.values(record)]),
    flags,
  );
}

export function define(command: Command): void {
  const asset = new Option('--asset <number>', 'market value of assets').argParser(numberIn(POSITIVE));
  command
    .optionsGroup('Firm:')
    .addOption(asset.conflicts(['equity', 'equityVol']))
    .option('--equity <number>', 'market capitalisation, from which the assets are found', numberIn(POSITIVE))
    .option('--equity-vol <number>', "volatility of equity, from which Merton's sigma is found", numberIn(POSITIVE))
    .requiredOption('--debt <number>', 'face value, in the same unit', numberIn(NOT_NEGATIVE))
    .requiredOption('--rate <rate>', 'riskless rate, as 0.045 or 4.5%', parseRate)
    .option('--maturity <years>', 'maturity of the debt', numberIn(POSITIVE), 1)
    .option('--drift <rate>', 'expected growth of assets, behind dd and pd (default: the rate)', parseRate)
    .option(
      '--horizon <years,...>',
      'a row of dd, pd and spread for each (default: the maturity)',
      listOf(numberIn(POSITIVE)),
    );
  addModelOptions(command).option(
    '--pd-method <name>',
    "closed-form, or for cev Su's finite-difference",
    oneOf(['closed-form', 'finite-difference']),
  );
  addOutputOptions(command.optionsGroup('Output:'))
    .addHelpText(
      'after',
      '\nExample:\n  firmvalue price --equity 3 --equity-vol 0.8 --debt 10 --rate 5% --horizon 1,3,5',
    )
    .action(run);
}
