import { choice } from '../../core/options/kinds.js';
import type { RowSource } from '../../io/row-source.js';
import { writeOutput } from '../../io/write/index.js';
import { option } from '../../option-names.js';
import { formatPdMaps } from '../../score/grading/pd-map-file.js';
import { checkLimits, type PdMap } from '../../score/grading/pd-map.js';
import { alternatives } from '../../wording.js';
import { defineCommand, libraryFunction } from '../definition.js';
import { tabulate } from '../records.js';
import { fitMaps } from './fit-maps.js';
import { checkValidateOptions, VALIDATE_OPTIONS } from './options.js';
import { readValidationInput } from './read-input.js';
import { renderJson, SECTION_NAMES, SECTIONS, view } from './sections.js';
import type { TableValidation } from './types.js';
import { validateTable } from './validate-table.js';

const ONLY_SUMMARY = `This is the summary. For more, use ${option('format', 'json')} or ${option('section', SECTION_NAMES.slice(1).join('|'))}.`;

const command = defineCommand({
  help: `This command reads past scores, such as distances to default (dd) or probabilities of default (PDs), and the
    defaults that followed, from --events or --label. It writes how well each score ranked the firms, such as the area
    under the ROC curve (AUC), and how well its PDs matched the default rates.`,
  input: {
    usage: '<scores...>',
    help: `These files or folders hold the output of firmvalue score, or any table of scores. Give - for standard
      input.`,
  },
  options: VALIDATE_OPTIONS,
  flags: {
    section: {
      kind: choice(SECTION_NAMES),
      help: `Write only this table: ${alternatives(SECTION_NAMES)}. By default a terminal gets the main tables, JSON
        gets all, and other formats get summary.`,
    },
  },
  example: 'firmvalue validate examples/simulated-cross-section.csv --label default',
  async run(source: RowSource, options, context): Promise<TableValidation & { maps?: PdMap[] }> {
    checkValidateOptions(options);
    const { format = 'json', section, saveMap } = options;
    const limits = saveMap && checkLimits(options.mapFloor, options.mapCap);
    const horizons = [options.horizons ?? 1].flat();
    const input = await readValidationInput(source, options);
    const validation = validateTable(input, { ...options, horizons });
    const fitted = limits ? await fitMaps(input, horizons, limits) : undefined;
    if (fitted && typeof saveMap === 'string') await writeOutput(saveMap, [formatPdMaps(fitted.maps)]);
    const notes = [validation, input, fitted].flatMap((part) => part?.notes ?? []);
    // A terminal and JSON take every section at once, but the other formats hold one table.
    if (!section && format !== 'table' && format !== 'json') context.note(ONLY_SUMMARY);
    context.note(notes);
    return { ...validation, ...fitted, notes };
  },
  tables: (validation, { format, section }) => [
    !section && format === 'json'
      ? { text: [renderJson(validation)] }
      : tabulate(SECTIONS[section ?? 'summary'](validation)),
  ],
  view: (validation, { section }) => (section ? undefined : view(validation)),
  page: async (validation) => (await import('./page.js')).validationContent(validation),
});
export default command;

/** Validates a table of scores, as `firmvalue validate` does. With `saveMap`, the result has the PD maps too. */
export const validateScores = libraryFunction(command);
