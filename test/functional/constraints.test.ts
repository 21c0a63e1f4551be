import { expect, test } from 'vitest';
import { Random } from '../../server/src/formats/random.ts';
import { constrainedInputs, extractConstraints } from '../../server/src/functional/reproduce/constraints.ts';

const random = new Random(7);
const request = Array.from({ length: 600 }, () => Number(random.chance(0.3)));
const held = Array.from({ length: 200 }, () => Number(random.chance(0.5))).flatMap((level) => [
  level,
  level,
  level,
]);
const trace = request.map((level, cycle) =>
  Uint8Array.of(
    Number(cycle > 3),
    Number(cycle % 7 === 5),
    request[cycle - 2] ?? 0,
    level,
    1 - level,
    held[cycle],
  ),
);
const expected = [
  { kind: 'constant', level: 1 },
  { kind: 'periodic', period: 7, highCycles: 1 },
  { kind: 'follows', leader: 3, delay: 2, inverted: false },
  { kind: 'random', minHold: [1, 1], ones: expect.closeTo(0.3, 1) },
  { kind: 'follows', leader: 3, delay: 0, inverted: true },
  { kind: 'random', minHold: [3, 3] },
];

test('each kind of constraint is found', () => {
  expect(extractConstraints(trace)).toMatchObject(expected);
});

test('new inputs obey the constraints and keep the phase, without repeating the trace', () => {
  const made = constrainedInputs(
    extractConstraints(trace),
    trace,
    { start: 100, cycles: 2000 },
    new Random(1),
  );
  expect(extractConstraints(made)).toMatchObject(expected);
  const column = (cycles, input) => cycles.slice(0, 100).map((levels) => levels[input]);
  expect(column(made, 1)).toEqual(column(trace.slice(100), 1));
  expect(column(made, 3)).not.toEqual(column(trace.slice(100), 3));
});
