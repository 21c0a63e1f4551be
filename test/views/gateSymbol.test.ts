import { expect, test } from 'vitest';
import { planSymbol } from '../../server/src/views/gateSymbol.ts';
import { evaluateSymbol } from './support.ts';

const bitsOf = (row, count) => Array.from({ length: count }, (_, bit) => (row >> bit) & 1);
const planOf = (f) =>
  planSymbol(
    f.length,
    Array.from({ length: 2 ** f.length }, (_, row) => f(...bitsOf(row, f.length)) & 1),
  );

test.each([
  ['an inverter', (a) => ~a, { symbol: { shape: 'buffer' }, invertedOutput: true }],
  [
    'a NAND',
    (a, b, c) => ~(a & b & c),
    { symbol: { shape: 'and' }, invertedInputs: 0, invertedOutput: true },
  ],
  ['a NOR', (a, b) => ~(a | b), { symbol: { shape: 'or' }, invertedInputs: 0, invertedOutput: true }],
  ['an AND with an inverted input', (a, b, c) => a & ~b & c, { symbol: { shape: 'and' }, invertedInputs: 2 }],
  ['an XNOR', (a, b) => ~(a ^ b), { symbol: { shape: 'xor' }, invertedOutput: true }],
  ['a multiplexer', (s, high, low) => (s ? high : low), { symbol: { shape: 'mux' }, order: [2, 1, 0] }],
  [
    'an AOI221',
    (a, b, c, d, e) => ~((a & c) | b | (d & e)),
    { symbol: { shape: 'and-or', groups: [2, 1, 2] }, order: [0, 2, 1, 3, 4] },
  ],
  [
    'an OA21',
    (a, b, c) => (a | b) & c,
    { symbol: { shape: 'or-and', groups: [2, 1] }, invertedOutput: false },
  ],
  ['a majority gate', (a, b, c) => (a & b) | (b & c) | (a & c), { symbol: { shape: 'box' } }],
  ['a gate that ignores an input', (a, _b) => a, { symbol: { shape: 'box' } }],
])('%s gets its usual symbol', (_, f, expected) => expect(planOf(f)).toMatchObject(expected));

test('a cell with no table, or one that can be X, is a box', () => {
  expect(planSymbol(2).symbol.shape).toBe('box');
  expect(planSymbol(2, [2, 2, 0, 1]).symbol.shape).toBe('box');
});

test('for every function of up to four inputs, the symbol computes that function', () => {
  const wrong = [];
  const shapes = new Set();
  for (const inputs of [1, 2, 3, 4]) {
    for (let code = 0; code < 2 ** (2 ** inputs); code++) {
      const table = bitsOf(code, 2 ** inputs);
      const { symbol, order, invertedInputs, invertedOutput } = planSymbol(inputs, table);
      shapes.add(symbol.shape);
      if (symbol.shape === 'box') continue;
      const drawn = (row) =>
        evaluateSymbol(
          symbol,
          order.map((bit) => ((row ^ invertedInputs) >> bit) & 1),
        ) ^ invertedOutput;
      if (table.some((value, row) => drawn(row) !== value)) wrong.push(table.join(''));
    }
  }
  expect(wrong).toEqual([]);
  expect(shapes.size).toBe(8);
});
