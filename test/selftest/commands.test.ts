import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { findNet } from '../../server/src/design/lookup.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { faultline, folderWith } from '../support/cli.ts';
import { hasIcarus } from '../support/icarus.ts';
import { violationsInIcarus } from '../support/icarusSelfTest.ts';
import { describeShared, sharedPath } from '../support/shared.ts';

const example = fileURLToPath(new URL('../../examples/selftest', import.meta.url));
const inExample = (file) => readFileSync(join(example, file), 'utf8');

function projectOf(files, netlist) {
  const cwd = folderWith({
    ...files,
    'faultline.json': { netlist },
    'monitored.json': { netlist, tests: [{ patterns: 'monitors.json' }] },
  });
  const run = (line) => faultline(line.split(' '), { cwd });
  return {
    cwd,
    run,
    json: (line) => JSON.parse(run(`${line} --json`).stdout),
    read: (file) => readFileSync(join(cwd, file), 'utf8'),
  };
}

const pins = Array.from({ length: 20 }, (_, pin) => `i${pin}`);
/** Random vectors all but never set the wide AND, and `spare` cannot affect z. */
const WIDE = `${pins.map((pin) => `INPUT(${pin})`).join('\n')}
OUTPUT(y)\nOUTPUT(z)\ny = AND(${pins})\nspare = AND(i0, i1)\nz = OR(i0, spare)\n`;

/** From the manual's rule, without the product's LFSR. */
function vectorsIn({ polynomial, startStates, vectors, inputs }) {
  const [degree, ...taps] = polynomial
    .split('+')
    .map((term) => Number({ 1: 0, x: 1 }[term] ?? term.slice(2)));
  return startStates.flatMap((state, index) => {
    const bits = Array.from(state, Number);
    while (bits.length < vectors[index] * inputs.length)
      bits.push(taps.reduce((sum, tap) => sum ^ bits[bits.length - degree + tap], 0));
    return bits.join('').match(new RegExp(`.{${inputs.length}}`, 'g'));
  });
}

test('start states reach every test of a wide gate, and redundant faults are not counted as undetected', () => {
  const result = projectOf({ 'wide.bench': WIDE }, 'wide.bench').json('selftest reseed .');
  expect(result).toMatchObject({ undetected: 0, redundant: 2, inputs: pins });
  const needed = ['1'.repeat(20), ...pins.map((_, pin) => '0'.padStart(pin + 1, '1').padEnd(20, '1'))];
  expect(vectorsIn(result)).toEqual(expect.arrayContaining(needed));
});

test('an LFSR that is too short leaves faults undetected, and says so', () => {
  const { stdout } = projectOf({ 'wide.bench': WIDE }, 'wide.bench').run(
    'selftest reseed . --polynomial x^4+x^3+1 --length 4',
  );
  expect(stdout).toMatch(/ [1-9]\d* undetected\.\n.*stuck at[\s\S]*higher degree/);
});

const SEQUENTIAL = `INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(y)
p = DFF(np)\nq = DFF(nq)\nr = DFF(nr)\nnp = AND(a, q, r)\nnq = NOR(b, np)\nm = XOR(p, c)\nnr = NAND(m, nq)\ny = OR(np, m)\n`;

test('a design with flip-flops is tested through full scan, and its monitors are evidence for diagnose', () => {
  const { cwd, run, json, read } = projectOf({ 'loop.bench': SEQUENTIAL }, 'loop.bench');
  const states = json('selftest reseed . --random 2 --length 3 --augment -o states.json --stil all.stil');
  expect(states.inputs).toHaveLength(6);
  writeFileSync(
    join(cwd, 'stil.json'),
    JSON.stringify({ netlist: 'loop.bench', tests: [{ patterns: 'all.stil' }] }),
  );
  expect(json('grade stil.json').detected).toBe(states.faults - states.redundant);

  const report = json('selftest monitors . -o monitors.v --start-states states.json --area 60 --rounds 0');
  expect(report.area).toBeLessThanOrEqual(60);
  expect(report.caught).toBe(report.allOutputs.caught);
  expect(run('inject monitored.json stuck-at-1:nq -o die.log').status).toBe(0);
  expect(read('die.log')).toMatch(/monitor\d/);
  const [{ candidates }] = json('diagnose monitored.json die.log').defects;
  expect(candidates[0].sites).toContainEqual(expect.objectContaining({ net: 'nq' }));
});

test("the example's violations lead to its defect", () => {
  const [{ candidates }] = JSON.parse(faultline(['diagnose', example, '--json']).stdout).defects;
  expect(candidates[0]).toMatchObject({ kind: 'stuck-at', sites: [{ net: 'address5_n1' }] });
});

test.skipIf(!hasIcarus)('the Verilog monitors fire in Icarus exactly where Faultline predicts', () => {
  const verilog = ['cells.v', 'address_unit.v', 'monitors.v'].map(inExample).join('\n');
  const chip = { verilog, top: 'address_unit', plan: JSON.parse(inExample('monitors.json')) };
  expect(violationsInIcarus(chip)).toBe('vector,monitor\n');
  const loaded = loadProject(example).value;
  const bits = predictFailures(
    loaded,
    [{ kind: 'stuck-at', site: { net: findNet(loaded.circuit, 'above') }, value: 1 }],
    0,
  );
  const predicted = bits.map(
    ({ cycle, signal }) => `${cycle},${loaded.tests[0].program.signals[signal].name}`,
  );
  expect(predicted.length).toBeGreaterThan(0);
  expect(
    violationsInIcarus({ ...chip, stuck: { net: 'above', value: 1 } })
      .trim()
      .split('\n')
      .slice(1),
  ).toEqual(predicted);
});

test.each([
  ['for other inputs', (plan) => plan.replace('"backwards"', '"forwards"'), /made for other inputs/],
  [
    'of a later release',
    (plan) => plan.replace('"version": 1', '"version": 2'),
    /one that this release cannot read/,
  ],
  ['that is cut off', (plan) => plan.slice(0, 300), /not valid JSON/],
  [
    'whose monitors fire on the good circuit',
    (plan) => plan.replaceAll('"value": 0', '"value": 1'),
    /monitor\d/,
  ],
])('a plan %s is refused', (_, edit, message) => {
  const [netlist, libraries] = ['address_unit.v', 'cells.v'].map((file) => join(example, file));
  const folder = folderWith({
    'plan.json': edit(inExample('monitors.json')),
    'faultline.json': { netlist, libraries, tests: [{ patterns: 'plan.json' }] },
  });
  expect(loadProject(folder).problems).toContainEqual(
    expect.objectContaining({ severity: 'error', message: expect.stringMatching(message) }),
  );
});

test('monitors never overwrite the netlist', () => {
  const { run, read } = projectOf({ 'wide.v': WIDE }, 'wide.v');
  expect(run('selftest monitors . -o wide.v').stderr).toMatch(/is one of the inputs/);
  expect(read('wide.v')).toBe(WIDE);
});

describeShared('public circuits', () => {
  test('c1355 needs at most the four published start states', () => {
    const { startStates, undetected, redundant } = projectOf({}, sharedPath('corpus/iscas/c1355.bench')).json(
      'selftest reseed .',
    );
    expect({ undetected, redundant }).toEqual({ undetected: 0, redundant: 8 });
    expect(startStates.length).toBeLessThanOrEqual(4);
  });

  test.skipIf(!hasIcarus)('the monitors of c880 never fire on the good circuit in Icarus', () => {
    const netlist = sharedPath('corpus/iscas/c880.v');
    const { run, read } = projectOf({}, netlist);
    run('selftest monitors . -o monitors.v --rounds 1 --sets 16');
    const chip = {
      verilog: readFileSync(netlist, 'utf8') + read('monitors.v'),
      top: 'c880',
      plan: JSON.parse(read('monitors.json')),
    };
    expect(violationsInIcarus(chip)).toBe('vector,monitor\n');
  });
});
