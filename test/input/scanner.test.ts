import fc from 'fast-check';
import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { parseNumber, Spelling } from '../../src/io/cells/numbers.js';
import { unquote } from '../../src/io/cells/text.js';
import { lineOf } from '../../src/io/grid.js';
import { ScanKernel } from '../../src/io/scan/kernel.js';
import { Scanner } from '../../src/io/scan/scanner.js';

function scan(text: string, separator: string, width: number, kind: 'texts' | 'numbers', shift = 0) {
  const all = Array.from({ length: width }, (_, index) => index);
  const columns = kind === 'texts' ? { texts: all } : { numbers: all.map((index) => ({ index, shift })) };
  const plan = { firstRow: 0, width, texts: [], numbers: [], ...columns };
  const scanner = new Scanner({ plan, separator: separator.charCodeAt(0), encoding: 'utf-8' });
  return { ...scanner.scan(scanner.input.write(text)), ...scanner.finish() };
}

function cellsOf(text: string, separator: string, width: number) {
  const { blocks, texts: rawTexts } = scan(text, separator, width, 'texts');
  const ids = blocks.flatMap(({ texts }) => [...texts[0].keys()].flatMap((row) => texts.map((column) => column[row])));
  return ids.map((id, place) => unquote(Buffer.from(rawTexts[place % width][id], 'latin1').toString()));
}

function valuesOf(cells: string[], shift = 0) {
  return scan(cells.join('\n'), ';', 1, 'numbers', shift).blocks.flatMap((block) => [...block.numbers[0]]);
}

const digits = (minLength: number, maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...'0123456789'), minLength, maxLength, size: 'max' });

describe('cells', () => {
  it('are those that papaparse finds', () => {
    const cell = fc.string({ unit: fc.constantFrom(...'ab1 ,;\t|"\né市'), maxLength: 40, size: 'max' });
    const table = fc
      .integer({ min: 1, max: 6 })
      .chain((width) => fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1 }));
    const style = fc.record({
      delimiter: fc.constantFrom(',', ';', '\t', '|'),
      newline: fc.constantFrom('\n', '\r\n', '\r'),
      quotes: fc.boolean(),
    });
    const property = fc.property(table, style, (cells, options) => {
      const rows = cells.map((row, at) => [`row ${at}`, ...row]);
      const text = Papa.unparse(rows, options);
      const expected = Papa.parse<string[]>(text, options).data.flat();
      expect(cellsOf(text, options.delimiter, rows[0].length)).toEqual(expected.map((each) => each.trim()));
    });
    fc.assert(property, { numRuns: 300 });
  });

  it('stay distinct where they differ only beyond their first 16 bytes, among many', () => {
    const names = Array.from({ length: 70_000 }, (_, at) => `A company with a long name ${(at * 7919) % 30_011}`);
    expect(cellsOf(names.join('\n'), ',', 1)).toEqual(names);
  });

  it('keep a quote that is part of a name', () => {
    expect(cellsOf('"ABC" Corp,5" disks\n', ',', 2)).toEqual(['"ABC" Corp', '5" disks']);
  });

  it('know their lines across blank rows, quoted line ends and all three kinds of line end', () => {
    const [block] = scan('a,1\r\n\r\n,\n"b\nc",2\rd,3', ',', 2, 'texts').blocks;
    expect([0, 1, 2].map((row) => lineOf(block, row))).toEqual([0, 3, 5]);
  });

  it('report short and long rows, but not empty cells at the end', () => {
    const [block] = scan('a,b\na\na,b,c\na,b,,\n', ',', 2, 'texts').blocks;
    expect(Object.fromEntries(block.ragged!)).toEqual({ 1: 1, 2: 3 });
  });
});

describe('numbers', () => {
  it('equal Number() for any digits', () => {
    const exponent = fc.oneof(
      fc.constant(''),
      fc.integer({ min: -330, max: 310 }).map((power) => `e${power}`),
    );
    const number = fc
      .tuple(fc.constantFrom('', '', '-', '+'), digits(1, 20), fc.option(digits(0, 20), { freq: 4 }), exponent)
      .map(([sign, whole, fraction, power]) => `${sign}${whole}${fraction === null ? '' : `.${fraction}`}${power}`);
    const cells = fc.sample(number, 30_000);
    expect(valuesOf(cells)).toEqual(cells.map(Number));
  });

  it('equal Number() for short decimals, with their spellings', () => {
    const cells = fc
      .sample(fc.tuple(fc.integer({ min: -9999, max: 9999 }), fc.option(digits(1, 4))), 20_000)
      .map(([whole, fraction]) => (fraction ? `${whole}.${fraction}` : `${whole}`));
    const [block] = scan(cells.join('\n'), ';', 1, 'numbers').blocks;
    expect([...block.numbers[0]]).toEqual(cells.map(Number));
    expect([...block.spellings![0]]).toEqual(cells.map((cell) => parseNumber(cell)!.spelling));
  });

  it('give back every double from its shortest text', () => {
    const doubles = Array.from({ length: 100_000 }, (_, at) => Math.exp(30 * Math.sin(at)));
    expect(valuesOf(doubles.map(String))).toEqual(doubles);
  });

  it('round halfway cases to even', () => {
    const cells = [
      '9007199254740993',
      '9007199254740995',
      '4503599627370496.5',
      '4503599627370497.5',
      '2251799813685248.25',
    ];
    expect(valuesOf(cells)).toEqual(cells.map(Number));
  });

  it('take a unit by moving the point', () => {
    for (const shift of [-4, -2, 3, 6, 9]) {
      const cells = fc.sample(fc.tuple(digits(1, 3), digits(1, 4)), 2000).map((parts) => parts.join('.'));
      expect(valuesOf(cells, shift)).toEqual(cells.map((cell) => Number(`${cell}e${shift}`)));
    }
  });

  it('are read alike by the kernel and by the general reader, whatever the spelling', () => {
    const piece = fc.oneof({ arbitrary: digits(1, 3), weight: 2 }, digits(3, 3), fc.constantFrom(...'..,,,-+e% '));
    const cells = fc
      .sample(fc.array(piece, { minLength: 1, maxLength: 7 }), 30_000)
      .map((pieces) => pieces.join('').trim());
    const numbers = cells.filter((cell) => !/^(?:|\.|-+)$/.test(cell));
    const [block] = scan(numbers.join('\n'), ';', 1, 'numbers').blocks;
    const expected = numbers.map((cell) => parseNumber(cell));
    expect([...block.numbers[0]]).toEqual(expected.map((parsed) => parsed?.value ?? NaN));
    expect([...block.spellings![0]]).toEqual(expected.map((parsed) => parsed?.spelling ?? Spelling.Unread));
  });

  it.each([
    ['1,234,567.5', 1234567.5],
    ['1.234.567,5', 1234567.5],
    ['1\u00a0234,5', 1234.5],
    ["1'234.5", 1234.5],
    ['12,34,567', 1234567],
    ['4,52 %', 0.0452],
    ['$1,234.50', 1234.5],
    ['(0.25)', -0.25],
    ['−0.25', -0.25],
    ['１２．５', 12.5],
    ['"12.5"', 12.5],
    ['-Inf', -Infinity],
    ['0x10', NaN],
    ['12,34.5', NaN],
    ['1 2', NaN],
    ['12M', NaN],
  ])('%s is %d', (cell, value) => expect(valuesOf([cell])).toEqual([value]));
});

it('reads small probabilities in the kernel, to the bits of Number', () => {
  const small = fc.tuple(digits(1, 17), fc.integer({ min: 5, max: 320 })).map(([all, power]) => `1.${all}e-${power}`);
  fc.assert(
    fc.property(fc.array(small, { minLength: 500, maxLength: 500 }), (cells) => {
      expect(valuesOf(cells)).toEqual(cells.map(Number));
    }),
  );
});

describe('a kernel of the caller', () => {
  const plan = { firstRow: 0, width: 2, texts: [0], numbers: [{ index: 1, shift: 0 }] };
  const kernel = new ScanKernel('scan');
  function scanInPlace(text: string) {
    const scanner = new Scanner({ plan, separator: 44, encoding: 'utf-8' }, kernel);
    return { ...scanner.scan(scanner.input.write(text)), ...scanner.finish() };
  }

  it('keeps every row where the text needs several calls, and grows the memory', () => {
    const rows = 1_000_000;
    const { blocks, texts: rawTexts } = scanInPlace(
      Array.from({ length: rows }, (_, row) => `${row},${row % 7}\n`).join(''),
    );
    let row = 0;
    let wrong = 0;
    for (const block of blocks) {
      expect(block.rows).toBeLessThanOrEqual(65_536);
      for (let at = 0; at < block.rows; at++, row++) {
        const isRight = rawTexts[0][block.texts[0][at]] === String(row) && block.numbers[0][at] === row % 7;
        if (!isRight || lineOf(block, at) !== row) wrong++;
      }
    }
    expect({ row, wrong }).toEqual({ row: rows, wrong: 0 });
  });
});
