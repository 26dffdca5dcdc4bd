/** Finds the debt basis: from the user's option, else a column `debt_basis`, else the columns that make the debt. */
import { DEBT_BASES, USUAL_BASIS, type DebtBasis } from '../../debt-basis.js';
import { InputError } from '../../errors.js';
import { isMissing } from '../../io/cells/text.js';
import { headerKey } from '../../io/header-key.js';
import { quote } from '../../wording.js';
import { basisIn, debtMarks } from '../debt-marks.js';
import type { DefaultPoint } from '../default-point.js';
import type { Records } from '../records/records.js';
import type { Draft } from './draft.js';
import { textIds } from './kept.js';
import type { Statements } from './statements.js';

export interface DebtBases {
  /** The basis of every row that is not marked with another. */
  usual: DebtBasis;
  /** Marks each of a firm's rows with its basis. It is absent if all rows have the same one. */
  mark?(draft: Draft): void;
}

function parseBasis(text: string, { layout }: Records, header: string): DebtBasis | undefined {
  const basis = DEBT_BASES.find((each) => headerKey(each) === headerKey(text));
  if (basis || isMissing(text)) return basis;
  const cure = `Write one of ${DEBT_BASES.join(', ')}.`;
  throw new InputError(`${layout.grid.name} has ${quote(text)} in its column ${header}. ${cure}`, 'invalid-cell');
}

/** `point` is undefined where the debt is one number. */
export function findDebtBases(
  panel: Records,
  statements: Statements | undefined,
  point: DefaultPoint | undefined,
  given: DebtBasis | undefined,
): DebtBases {
  if (given || !point) return { usual: given ?? USUAL_BASIS };
  const records = statements?.records ?? panel;
  const field = records.labels.debt_basis;
  const stated = field?.texts.map((text) => parseBasis(text, records, field.header) ?? point.basis) ?? [];
  if (!field || stated.every((basis) => basis === stated[0])) return { usual: stated[0] ?? point.basis };
  const idsOf = textIds(field, statements);
  return {
    usual: point.basis,
    mark(draft) {
      idsOf(draft).forEach((id, row) => {
        if (!basisIn(draft.debtMarks?.[row])) draft.markDebt(row, row + 1, debtMarks(false, stated[id]));
      });
    },
  };
}
