/** The byte scanner for delimited text. A scanner and its dictionaries last from call to call, until `releaseAll`. */
import { cellEnd } from './cells';
import { Dictionary } from './dictionary';
import { Outcome, Scanner } from './scanner';

export * from '../arena';

export function findCellEnd(start: usize, end: usize, separator: u32): usize {
  return cellEnd(start, end, separator);
}

export function createScanner(separator: u32, longestCell: usize, width: i32, mostRows: i32): Scanner {
  return new Scanner(separator, longestCell, width, mostRows);
}

export function addTextColumn(scanner: Scanner, index: i32, ids: usize): void {
  const column = scanner.columns[index];
  column.values = ids;
  column.dictionary = new Dictionary();
}

export function addNumberColumn(
  scanner: Scanner,
  index: i32,
  shift: i32,
  limit: f64,
  values: usize,
  spellings: usize,
  tally: usize,
): void {
  const column = scanner.columns[index];
  column.shift = shift;
  column.limit = limit;
  column.values = values;
  column.spellings = spellings;
  column.tally = tally;
}

export function setRowOutputs(scanner: Scanner, lines: usize, widths: usize): Outcome {
  scanner.lines = lines;
  scanner.widths = widths;
  return scanner.outcome;
}

export function scan(scanner: Scanner, start: usize, end: usize): usize {
  return scanner.scan(start, end);
}


@inline
function dictionaryOf(scanner: Scanner, index: i32): Dictionary {
  return changetype<Dictionary>(scanner.columns[index].dictionary);
}

export function countTexts(scanner: Scanner, index: i32): i32 {
  return dictionaryOf(scanner, index).size;
}

export function textStart(scanner: Scanner, index: i32, id: i32): usize {
  return dictionaryOf(scanner, index).entry(id).text;
}

export function textLength(scanner: Scanner, index: i32, id: i32): usize {
  return dictionaryOf(scanner, index).entry(id).length;
}
