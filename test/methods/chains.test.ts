/** The worked examples of the published chain methods. See docs/methods.md. */
import { expect, test } from 'vitest';
import { randomScanTest } from '../../bench/scan/program.ts';
import { locate } from '../../server/src/defects/chain/locate.ts';
import { PASSES } from '../../server/src/defects/chain/stream.ts';
import { ChainTrial } from '../../server/src/defects/chain/trial.ts';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { wrongBits } from '../../server/src/diagnosis/posterior.ts';
import { nameBit } from '../../server/src/patterns/testerBits.ts';
import { circuitOf, defectsOf, withSymptoms } from '../support/subjects.ts';

const SCAN_CELL =
  'module scan (output reg Q, input D, SI, SE, CK); always @(posedge CK) Q <= SE ? SI : D; endmodule';

/** `data` gives what each cell captures, from cell 0. */
function chainText(name, data) {
  return data
    .map(
      (value, cell) =>
        `scan r${name}${cell} (${name}${cell}, ${value}, ${cell === data.length - 1 ? `si${name}` : `${name}${cell + 1}`}, se, ck);`,
    )
    .join('\n');
}

function scanSubject(chains, output, patterns, ports = '') {
  const names = Object.keys(chains);
  const body = names.map((name) => chainText(name, chains[name])).join('\n');
  const circuit = circuitOf(
    `${SCAN_CELL}\nmodule top (input ck, se, ${names.map((name) => `si${name}`)}${ports}, output so); assign so = ${output}; ${body} endmodule`,
    'top.v',
  );
  const pins = {
    clock: 'ck',
    enable: 'se',
    scanIns: names.map((name) => `si${name}`),
    scanOuts: ['so'],
    shifts: chains[names[0]].length,
  };
  return { circuit, tests: [randomScanTest(circuit, pins, patterns)] };
}

const withTrial = (subject, failures, read) =>
  withSymptoms(subject, failures, (symptoms) =>
    read(new ChainTrial(symptoms), subject.tests[0].model.chains[0]),
  );

test.each([
  ['stuck-at-0', '00000000', '00000000'],
  ['stuck-at-1', '11111111', '11111111'],
  ['slow-to-rise', '11100000', '00001111'],
  ['slow-to-fall', '11110000', '00011111'],
  ['fast-to-rise', '11111000', '00001111'],
  ['fast-to-fall', '11110000', '00000111'],
  ['hold', '11111000', '00000111'],
])('a %s chain flushes %s and %s', (behaviour, ...responses) => {
  const flush = (text) => {
    const bits = [...text].reverse();
    const at = (cell) => Number(bits[Math.max(0, Math.min(7, cell))]);
    return bits
      .map((_, cell) => PASSES[behaviour](at(cell - 1), at(cell), at(cell + 1)) & 1)
      .reverse()
      .join('');
  };
  expect([flush('11110000'), flush('00001111')]).toEqual(responses);
});

test('X-simulation bounds a stuck-at-1 chain, to cells 5 to 8 by the captures that it knows', () => {
  const captured = [...'XX10XXX0XX1X'].reverse();
  const observed = [...'111111001010'].reverse();
  const subject = scanSubject({ q: captured.map((bit) => `1'b${bit}`) }, 'q0', 1);
  const { program } = subject.tests[0];
  const unload = program.steps.at(-1).firstCycle;
  const failures = captured.flatMap((bit, cell) =>
    bit !== 'X' && bit !== observed[cell]
      ? [{ cycle: unload + cell, signal: program.chains[0].scanOut }]
      : [],
  );
  const positions = withTrial(subject, failures, (trial, chain) =>
    locate(trial, { chain, behaviour: 'stuck-at-1', lowest: 0, highest: 12 }, [], 0),
  );
  expect(positions.map(({ fault }) => fault.lowest).sort()).toEqual([5, 6, 7, 8]);
});

test('one simulation refutes a whole range, as a jump does, and learning from the logic finds the cell', () => {
  const subject = scanSubject(
    { q: Array.from({ length: 28 }, (_, cell) => `q${(cell + 11) % 28} ^ q${(cell + 3) % 28}`) },
    'q0',
    20,
  );
  const failures = predictFailures(subject, defectsOf(subject, ['chain:c0,22,stuck-at-0']), 0);
  withTrial(subject, failures, (trial, chain) => {
    const range = (lowest, highest) => ({ chain, behaviour: 'stuck-at-0', lowest, highest });
    expect(wrongBits(trial.fit([range(24, 27)]))).toBeGreaterThan(0);
    expect(wrongBits(trial.fit([range(20, 23)]))).toBe(0);
    expect(locate(trial, range(20, 27), [], 0).map(({ fault }) => fault.lowest)).toEqual([22]);
  });
});

test('errors in one shift cycle cancel on a channel, until a mask hides one chain', () => {
  const ones = (net, cells) => Array.from({ length: 7 }, (_, cell) => (cells.includes(cell) ? net : "1'b0"));
  const failingCells = (output) => {
    const subject = scanSubject(
      { a: ones('(u & ~u)', [1, 2, 3, 5]), b: ones('(u & ~u)', [3, 4, 6]) },
      output,
      1,
      ', u',
    );
    const gates = subject.circuit.instances.cell
      .map((cell, instance) => (subject.circuit.cells[cell].name === 'and2' ? instance : -1))
      .filter((instance) => instance >= 0);
    const defects = [...gates].map((instance) => ({
      kind: 'stuck-at',
      site: { net: subject.circuit.pins.net[subject.circuit.instances.pinStart[instance]] },
      value: 1,
    }));
    return predictFailures(subject, defects, 0).map((bit) => nameBit(subject.tests[0].program, bit).cell);
  };
  expect(failingCells('a0 ^ b0')).toEqual([1, 2, 4, 5, 6]);
  expect(failingCells("a0 ^ (1'b1 ? 1'b0 : b0)")).toEqual([1, 2, 3, 5]);
});
