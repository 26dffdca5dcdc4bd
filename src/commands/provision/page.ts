import { largestRows } from '../../core/stats/sort-order.js';
import { sharesChart } from '../../report/charts.js';
import * as format from '../../report/format.js';
import { box, conclusion, note, remarks, section, tags, tile } from '../../report/markup.js';
import { cutShort } from '../../report/numbers.js';
import type { Child, PageContent } from '../../report/page.js';
import { groupedTable, numberColumn, pagedTable, searchable, textColumn, type Column } from '../../report/tables.js';
import { loanAt } from './loan-table.js';
import type { Provisions } from './provide.js';
import type { LoanMove } from './reconcile.js';
import type { LoanProvision, ProvisionChange, ProvisionTotals } from './types.js';

const MOST_LOANS = 2000;
const MOST_MOVES = 200;
const MOST_SECTORS = 200;
const CAUSES = {
  changeNew: 'New loans',
  changeRepaid: 'Repaid loans',
  changeStage: 'Changes of stage',
  changeOther: 'Other changes',
};
const STANDARDS = {
  ifrs9: 'Under IFRS 9, stage 1 provides for twelve months of defaults, and stages 2 and 3 for the life of the loan.',
  cecl: 'Under CECL, every stage provides for the life of the loan.',
};

type Totals = Provisions['total'] & { stage?: number };
type Cause = keyof typeof CAUSES;

const money = format.general;
const signedMoney = (amount: number): string => `${amount > 0 ? '+' : ''}${money(amount)}`;
const coverage = format.percent(2);
const stageName = ({ stage }: Totals): string => (stage === undefined ? 'Total' : `Stage ${stage}`);
const tagsOf = ({ reason, flags }: LoanProvision): string[] => [reason, ...flags].filter(Boolean);

const TOTALS_COLUMNS: Column<ProvisionTotals>[] = [
  numberColumn('Provision', 'provision', money),
  numberColumn('Coverage', 'coverage', coverage),
  numberColumn('Exposure', 'exposure', money),
  numberColumn('Loans', 'loans', format.grouped, 'minor'),
  numberColumn('Twelve-month loss', 'ecl12m', money, 'minor'),
  numberColumn('Lifetime loss', 'eclLifetime', money, 'minor'),
];

function describeChange(total: ProvisionChange): string {
  if (total.change === 0) return ' It has not moved.';
  const sign = Math.sign(total.change);
  const [main] = (Object.keys(CAUSES) as Cause[]).sort((a, b) => sign * (total[b] - total[a]));
  const move = `${sign > 0 ? 'rose' : 'fell'} by ${money(Math.abs(total.change))}`;
  return ` It ${move}, most of all through ${CAUSES[main].toLowerCase()} (${signedMoney(total[main])}).`;
}

function conclude({ total, asOf, largestMoves }: Provisions): string {
  const when = Number.isNaN(asOf) ? '' : ` on ${format.date(asOf)}`;
  const covers = Number.isNaN(total.coverage) ? '' : `, which covers ${coverage(total.coverage)} of the book`;
  return `The allowance${when} is ${money(total.provision)}${covers}.${largestMoves ? describeChange(total as ProvisionChange) : ''}`;
}

function byStage({ stages, total }: Provisions, columns: readonly Column<Totals>[]): Child {
  return groupedTable<Totals>([{ rows: stages }, { rows: [total] }], [textColumn('Stage', stageName), ...columns]);
}

function stagesSection(provisions: Provisions): Child {
  const { stages, total, standard } = provisions;
  const shares = stages.map((stage) => {
    return {
      name: stageName(stage),
      amount: stage.provision / total.provision,
      exposure: stage.exposure / total.exposure,
    };
  });
  return section(
    'The allowance by stage',
    sharesChart("Each stage's part of the allowance", 'allowance', shares),
    byStage(provisions, TOTALS_COLUMNS),
    note(
      `${STANDARDS[standard]} Stage 2 holds the loans whose risk has risen or is high, and stage 3 those in default. ` +
        'Coverage is the provision over the exposure and the part of any commitment that is drawn by default.',
    ),
  );
}

function causeOf({ previousStage, stage }: LoanMove): string {
  if (Number.isNaN(previousStage)) return `New, in stage ${stage}`;
  if (Number.isNaN(stage)) return `Repaid, from stage ${previousStage}`;
  return stage === previousStage ? `Still in stage ${stage}` : `From stage ${previousStage} to ${stage}`;
}

function changeSection(provisions: Provisions, moves: readonly LoanMove[]): Child {
  const ofLoans = pagedTable(moves, [
    textColumn('Loan', 'loan', 'name'),
    textColumn('Firm', 'firm', 'name'),
    numberColumn('Change', ({ provision, previousProvision }) => provision - previousProvision, signedMoney),
    textColumn('What happened', causeOf),
    numberColumn('Previous', 'previousProvision', money, 'minor'),
    numberColumn('Provision', 'provision', money, 'minor'),
  ]);
  return section(
    'Why the allowance moved',
    byStage(provisions, [
      numberColumn('Previous', 'previousProvision', money),
      ...Object.entries(CAUSES).map(([cause, title]) => numberColumn<Totals>(title, cause as Cause, signedMoney)),
      numberColumn('Provision', 'provision', money),
    ]),
    note(
      'A loan that left the book counts as repaid, even if it was sold or written off. Other changes are those of loans that kept their stage. ',
      moves.length > 0 && 'These loans moved most.',
    ),
    moves.length > 0 && ofLoans,
  );
}

function loansTable(loans: readonly LoanProvision[]): Child {
  const paged = pagedTable(loans, [
    textColumn('Loan', 'loan', 'name'),
    textColumn('Firm', 'firm', 'name'),
    numberColumn('Provision', 'provision', money),
    numberColumn('Stage', 'stage', format.grouped),
    textColumn('Reason and flags', (loan) => tags(tagsOf(loan)), 'prose'),
    numberColumn('Coverage', 'coverage', coverage, 'minor'),
    numberColumn('Exposure', 'exposure', money, 'minor'),
    numberColumn('Twelve-month PD', 'pd12m', format.probability, 'minor'),
    numberColumn('Lifetime PD', 'pdLifetime', format.probability, 'minor'),
  ]);
  return searchable(paged, loans, {
    prompt: 'Search by loan or firm',
    texts: ['loan', 'firm'],
    filters: [
      ['Stage', 'stage', ({ stage }) => String(stage)],
      ['Sector', 'group', 'sector'],
      ['Reason or flag', 'flag', tagsOf],
    ],
  });
}

export function provisionContent(provisions: Provisions): PageContent {
  const { total, stages, loans, sectors, largestMoves, notes } = provisions;
  const tiles = [total, ...stages].map((part: Totals) =>
    tile(
      stageName(part),
      money(part.provision),
      `${format.counted(part.loans, 'loan')}, ${money(part.exposure)} drawn`,
    ),
  );
  const largestLoans = largestRows(loans.provision, MOST_LOANS).map((row) => loanAt(loans, row));
  const largestSectors = sectors.toSorted((a, b) => b.provision - a.provision).slice(0, MOST_SECTORS);
  const ofSectors = pagedTable(largestSectors, [
    textColumn('Sector', ({ sector }) => sector || '(none)', 'name'),
    ...TOTALS_COLUMNS,
  ]);
  const body = [
    conclusion(conclude(provisions)),
    box('tiles', tiles),
    remarks(provisions.remarks),
    stagesSection(provisions),
    largestMoves && changeSection(provisions, largestMoves(MOST_MOVES)),
    section('The largest provisions', loansTable(largestLoans)),
    sectors.some(({ sector }) => sector !== '') && section('Sectors', ofSectors),
  ];
  const omissions = [
    ...cutShort(loans.loan, MOST_LOANS, 'loans by provision'),
    ...cutShort(sectors, MOST_SECTORS, 'sectors by provision'),
  ];
  return { title: 'Provision report', body, notes, omissions };
}
