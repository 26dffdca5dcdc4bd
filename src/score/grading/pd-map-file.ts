/** The file that holds PD maps. Users keep these for years: every version ever written must stay readable. */
import { checkNumber, closedInterval, show } from '../../checks.js';
import { listOf, parseJson, record } from '../../core/shapes.js';
import { safetySign } from '../../core/stats/ranking.js';
import { InputError, isInputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { checkLimits, PD_MAP, type PdMap } from './pd-map.js';

const FORMAT = 'firmvalue-pd-map';
const VERSION = 1;

/** JSON, with a line for each point. */
export function formatPdMaps(maps: readonly PdMap[]): string {
  const text = JSON.stringify({ format: FORMAT, version: VERSION, maps }, undefined, 2);
  return `${text.replace(/\{\n\s+("score": \S+,)\n\s+("pd": \S+)\n\s+\}/g, '{ $1 $2 }')}\n`;
}

function checkMap(path: string, value: unknown): PdMap {
  const map = record<PdMap>(PD_MAP)(path, value);
  const { riskier, floor, cap, points } = map;
  checkLimits(floor, cap);
  for (const { pd } of points) checkNumber("A point's pd", pd, closedInterval(floor, cap));
  const misplaced = points.slice(1).find(({ score, pd }, before) => {
    return safetySign(riskier) * (score - points[before].score) <= 0 || pd > points[before].pd;
  });
  if (!misplaced) return map;
  const message = `Points must run from risky to safe with no rise in pd, but that at ${misplaced.score} does not.`;
  throw new InputError(message, 'invalid-pd-map');
}

/** `name` stands for the text in messages. */
export function parsePdMaps(text: string, name: string = 'The text'): PdMap[] {
  const file = Object(parseJson(text));
  if (file.format !== FORMAT) {
    const cure = `Write one with firmvalue validate ${option('saveMap')}.`;
    throw new InputError(`${name} is not a PD map, or its JSON is broken. ${cure}`, 'invalid-pd-map', 'pdMap');
  }
  if (file.version !== VERSION) {
    const cause = `${name} has format version ${show(file.version)}, but this release reads version ${VERSION}.`;
    throw new InputError(`${cause} Upgrade firmvalue, or fit the map again.`, 'newer-version', 'pdMap');
  }
  return checkPdMaps(file.maps ?? [], name);
}

/** One map, a list of them, or the parsed JSON of their file. */
export function checkPdMaps(value: unknown, name: string): PdMap[] {
  if (Object(value).format !== undefined) return parsePdMaps(JSON.stringify(value), name);
  try {
    return listOf(checkMap, 1)('maps', [value].flat());
  } catch (error) {
    if (!isInputError(error)) throw error;
    throw new InputError(`${name} is not a valid PD map. ${error.message}`, 'invalid-pd-map', 'pdMap');
  }
}
