import { columnsOf, renderTable, snakeCase } from '../../io/write/index.js';
import { defineCommand } from '../definition.js';
import { fieldsOf, tabulate } from '../records.js';
import { PRICE_ROUTE } from './route.js';
import { PRICE_OPTIONS, valueFirm } from './value-firm.js';

export default defineCommand({
  help: `This command values one firm from the numbers in its options, and reads no file. Give --equity with
    --equity-vol, or else give --asset or --equity with the model's parameters. It writes the values of assets, equity
    and debt, the distance to default (dd), the model's probability of default (pd), the credit spread and the Greeks
    of equity.`,
  options: PRICE_OPTIONS,
  example: 'firmvalue price --equity 3 --equity-vol 0.8 --debt 10 --rate 5% --horizon 1,3,5',
  run: (_, options) => valueFirm(options),
  tables: (records, { model }) => [
    tabulate({
      fields: { model: 'text', ...fieldsOf('number', Object.keys(records[0]).join(' ')) },
      records: records.map((record) => ({ model, ...record })),
    }),
  ],
  // Twenty columns do not fit a terminal, so the table is transposed.
  async *view(records, { model }) {
    const horizons = columnsOf('number', ...records.map(({ horizon }) => `${horizon}y`));
    const names = Object.keys(records[0]).slice(1);
    const rows = names.map((name) => [snakeCase(name), ...records.map((record) => record[name])]);
    yield renderTable([...columnsOf('text', model), ...horizons], rows);
  },
  route: PRICE_ROUTE,
});
