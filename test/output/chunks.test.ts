import { expect, it } from 'vitest';
import { packChunk, rowPicker, unpackChunk } from '../../src/io/write/chunks.js';

const CHUNK = {
  length: 4,
  cells: [['b', 'b', undefined, 'b'], new Float64Array([1.5, NaN, -0, Infinity]), [undefined, '', 'é', '']],
};

it('a chunk crosses to another thread unchanged, with each text once', () => {
  const packed = packChunk(CHUNK);
  expect(packed.texts).toEqual([['b', undefined], undefined, [undefined, '', 'é']]);
  expect(unpackChunk(structuredClone(packed))).toEqual(CHUNK);
});

it('a chunk without rows keeps its columns and their kinds', () => {
  const empty = { length: 0, cells: [[], new Float64Array(0)] };
  expect(unpackChunk(packChunk(empty))).toEqual(empty);
});

it('rows are picked from several chunks in any order', () => {
  const other = { length: 1, cells: [['c'], new Float64Array([7]), ['d']] };
  expect(rowPicker([CHUNK, other])(Int32Array.of(2, 0, 0), Int32Array.of(0, 1, 0))).toEqual({
    length: 3,
    cells: [[undefined, 'c', 'b'], new Float64Array([-0, 7, 1.5]), ['é', 'd', undefined]],
  });
});
