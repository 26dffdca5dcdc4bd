/** The routes `POST /v1/NAME`, from the list of commands. */
import { libraryFunction } from '../commands/definition.js';
import { COMMANDS, loadCommand } from '../commands/list.js';
import type { Route } from '../commands/route.js';
import { oncePer } from '../remember.js';
import { readFields, record, type Fields } from '../core/options/record.js';
import { pickOptions, type OptionTable } from '../core/options/table.js';
import { InputError } from '../errors.js';
import { withFields } from '../option-names.js';
import { FIT_ROUTE } from './fit-route.js';

export interface Answer {
  /** NaN and the infinities are null. */
  json: string;
  /** A fit's status, for the metrics. */
  status?: string;
}

export interface ServedRoute<Body = Fields> extends Route<Body> {
  options: OptionTable;
  respond(body: Body): Answer | Promise<Answer>;
}

/** `name` must be that of a route. */
export async function loadRoute(name: string): Promise<ServedRoute> {
  if (name === 'fit') return FIT_ROUTE;
  const command = await loadCommand(name);
  const route = command.route as Route;
  const [input] = Object.keys(route.fields);
  async function call({ [input]: rows, options, ...others }: Fields): Promise<object> {
    const logged: string[] = [];
    // The request already runs on a thread of the service's pool, so it must not start more.
    const own = pickOptions({ threads: 1, log: (line: string) => logged.push(line) }, command.options);
    const answer = await libraryFunction(command)(rows, { ...others, ...(options as Fields), ...own });
    return { ...answer, notes: [...logged, ...answer.notes] };
  }
  return {
    options: command.options,
    ...route,
    async respond(body) {
      const answer: { notes?: string[] } = await (route.run ?? call)(body);
      return { json: JSON.stringify({ ...answer, notes: answer.notes?.map(withFields) }) };
    },
  };
}

export async function loadRoutes(): Promise<Map<string, ServedRoute>> {
  const routes = new Map([['fit', await loadRoute('fit')]]);
  for (const name in COMMANDS) if ((await loadCommand(name)).route) routes.set(name, await loadRoute(name));
  return routes;
}

export const bodyFields = oncePer(({ fields, options }: ServedRoute): OptionTable => ({
  ...fields,
  options: { kind: record(options) },
}));

/** `path` leads to the options in the request. */
export function checkLimits({ limits = [] }: Route, options: Fields = {}, path: string = ''): void {
  for (const { option = '', isList, most } of limits) {
    const value = options[option];
    if (!((isList ? (Array.isArray(value) ? value.length : 1) : Number(value)) > most)) continue;
    const wanted = isList ? `have at most ${most} values` : `be at most ${most} in the service`;
    throw new InputError(`${path}${option} must ${wanted}.`, 'invalid-value', option);
  }
}

export function readBody(route: ServedRoute, json: unknown): Fields {
  const body = readFields(bodyFields(route), json, '', 'The body');
  checkLimits(route, body.options as Fields, 'options.');
  return body;
}
