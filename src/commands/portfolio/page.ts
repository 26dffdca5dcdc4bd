import { largestRows } from '../../core/stats/sort-order.js';
import { probabilityAxis, seriesChart, seriesKey, sharesChart, strokeOf } from '../../report/charts.js';
import * as format from '../../report/format.js';
import { box, conclusion, countLink, note, remarks, section, tags, tile, variants } from '../../report/markup.js';
import { cutShort } from '../../report/numbers.js';
import type { Child, Mark, PageContent } from '../../report/page.js';
import { numberColumn, pagedTable, searchable, table, textColumn, type Column } from '../../report/tables.js';
import { sectorRecords, type SectorTotals } from './sections.js';
import type { BookLoss, BookObligor, LossLevel } from './types.js';

const MOST_OBLIGORS = 2000;
const MOST_SECTORS = 200;
const MOST_BARS = 15;
const LOADINGS = { given: 'as the book gives them', estimated: 'estimated from asset returns', basel: "Basel's" };

type Part = Omit<SectorTotals, 'obligors'>;

const money = format.roughly;
const share = format.percent(1);
const levelName = format.roundProbability;
const sectorName = ({ sector }: { sector: string }): string => sector || '(none)';

function largestContributors({ obligors }: BookLoss, level: LossLevel, most: number): (BookObligor & Part)[] {
  const rows = largestRows(Float64Array.from(level.contributions), most);
  return rows.map((row) => ({ ...obligors[row], contribution: level.contributions[row] }));
}

function conclude(book: BookLoss, top: LossLevel): string {
  const { exposure } = book;
  const { level, valueAtRisk, expectedShortfall } = top;
  const [first] = largestContributors(book, top, 1);
  const odds = format.grouped(Math.round(1 / (1 - level)));
  const loss = `In one year of ${odds}, the book loses more than ${money(valueAtRisk)}`;
  if (!(expectedShortfall > 0)) return 'The book can lose nothing.';
  return (
    `${loss}, and then ${money(expectedShortfall)} on average, or ${share(expectedShortfall / exposure)} of its exposure. ` +
    `${first.firm} contributes most, ${share(first.contribution / expectedShortfall)} of that, with ${share(first.exposure / exposure)} of the exposure.`
  );
}

function tailChart({ distribution, levels, expectedLoss }: BookLoss): Child {
  const floor = format.significant((1 - levels[levels.length - 1].level) / 10, 1);
  const rules = [
    { loss: expectedLoss, key: seriesKey('Expected loss', 2) },
    ...levels.map(({ level, valueAtRisk }, at) => ({
      loss: valueAtRisk,
      key: seriesKey(`Value at risk, ${levelName(level)}`, 3 + at),
    })),
  ];
  const key = seriesKey('Chance of a greater loss', 0);
  const points = distribution.map(({ loss, exceedance }) => ({ x: loss, y: exceedance }));
  return seriesChart({
    title: 'The loss distribution',
    keys: [key, ...rules.map((rule) => rule.key)],
    height: 320,
    x: { label: 'Loss', text: money, zero: true, nice: true, tickText: 'compact' },
    y: probabilityAxis('Chance', [floor], floor),
    series: [{ key, points, style: { curve: 'step-after' } }],
    marks: rules.map((rule): Mark => ['ruleX', [rule.loss], strokeOf(rule.key)]),
  });
}

function tailSection(book: BookLoss): Child {
  const { degreesOfFreedom } = book;
  const copula = degreesOfFreedom === undefined ? 'Gaussian' : `Student's with ${degreesOfFreedom} degrees of freedom`;
  const estimate = (title: string, name: 'valueAtRisk' | 'expectedShortfall'): Column<LossLevel> =>
    textColumn(title, (level) => format.withError(level[name], level[`${name}Error`]), '');
  return section(
    'The tail',
    tailChart(book),
    table(book.levels, [
      textColumn('Level', ({ level, flags }) => [levelName(level), ' ', tags(flags)]),
      estimate('Value at risk', 'valueAtRisk'),
      estimate('Expected shortfall', 'expectedShortfall'),
      numberColumn('Value at risk less expected loss', ({ valueAtRisk }) => valueAtRisk - book.expectedLoss, money),
    ]),
    note(
      `The copula is ${copula}, and the loadings are ${LOADINGS[book.loadings]}. Each ± is the standard error of ${format.grouped(book.scenarios)} scenarios; ` +
        "the PDs and loadings are far less certain than that. Basel's capital compares with the last column at 99.9%.",
    ),
  );
}

/** The obligors and sectors that contribute most at one level. */
function contributors(book: BookLoss, level: LossLevel, control: Child): Child {
  const obligors = largestContributors(book, level, MOST_OBLIGORS);
  const allSectors = sectorRecords(book.obligors, level.sectors).sort((a, b) => b.contribution - a.contribution);
  const sectors = allSectors.slice(0, MOST_SECTORS);
  const shareOfShortfall = ({ contribution }: Part): number => contribution / level.expectedShortfall;
  function chart<Row extends Part>(title: string, parts: readonly Row[], nameOf: (part: Row) => string): Child {
    const shares = parts.slice(0, MOST_BARS).map((part) => {
      return { name: nameOf(part), amount: shareOfShortfall(part), exposure: part.exposure / book.exposure };
    });
    return sharesChart(`${title} the expected shortfall at ${levelName(level.level)}`, 'expected shortfall', shares);
  }
  const partColumns: Column<Part>[] = [
    numberColumn('Contribution', 'contribution', money),
    numberColumn('Share of shortfall', shareOfShortfall, share),
    numberColumn('Exposure', 'exposure', format.general),
    numberColumn('Expected loss', 'expectedLoss', money, 'minor'),
    numberColumn('Basel capital', 'capital', money, 'minor'),
  ];
  const paged = pagedTable(obligors, [
    textColumn('Firm', ({ firm, flags }) => [firm, ' ', tags(flags)], 'name'),
    textColumn('Sector', sectorName, 'text minor'),
    ...partColumns,
    numberColumn('PD', 'pd', format.probability),
    numberColumn('LGD', 'lgd', format.percent(0), 'minor'),
    numberColumn('Market loading', 'marketLoading', format.fixed(2), 'minor'),
    numberColumn('Sector loading', 'sectorLoading', format.fixed(2), 'minor'),
  ]);
  const ofObligors = searchable(paged, obligors, {
    prompt: 'Search by firm or sector',
    texts: ['firm', 'sector'],
    filters: [
      ['Sector', 'group', sectorName],
      ['Flag', 'flag', 'flags'],
    ],
  });
  const ofSectors = table(sectors, [
    textColumn('Sector', sectorName, 'name'),
    textColumn('Obligors', (sector) => countLink(sector.obligors, { group: sectorName(sector) }), ''),
    ...partColumns,
  ]);
  const largest = chart('The largest contributors to', obligors, ({ firm }) => firm);
  return [
    section('Who drives it', box('controls', control), largest, ofObligors),
    sectors.some(({ sector }) => sector !== '') &&
      section('Sectors', chart("Sectors' parts of", sectors, sectorName), ofSectors),
  ];
}

export function portfolioContent(loss: BookLoss): PageContent {
  const levels = loss.levels.toSorted((a, b) => a.level - b.level);
  const book = { ...loss, levels };
  const top = levels[levels.length - 1];
  const amountTile = (label: string, amount: number): Child =>
    tile(label, money(amount), `${format.percent(2)(amount / book.exposure)} of exposure`);
  const options = levels.map(({ level }) => levelName(level));
  const choice = { label: 'Level', name: 'level', options, usual: levels.length - 1 };
  const body = [
    conclusion(conclude(book, top), ' ', tags(book.flags)),
    box(
      'tiles',
      tile('Exposure', format.general(book.exposure), format.counted(book.obligors.length, 'obligor')),
      amountTile('Expected loss', book.expectedLoss),
      amountTile(`Shortfall, ${levelName(top.level)}`, top.expectedShortfall),
      amountTile('Basel IRB capital', book.capital),
    ),
    remarks(book.notes),
    tailSection(book),
    variants(choice, (at, control) => contributors(book, levels[at], control)),
  ];
  const omissions = [
    ...cutShort(book.obligors, MOST_OBLIGORS, 'obligors by contribution'),
    ...cutShort(top.sectors, MOST_SECTORS, 'sectors by contribution'),
  ];
  return { title: 'Portfolio loss report', body, omissions };
}
