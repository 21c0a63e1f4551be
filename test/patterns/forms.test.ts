import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { sourceFromText } from '../../server/src/formats/source.ts';
import { readProgram } from '../../server/src/patterns/readProgram.ts';
import { describeBit, nameBit } from '../../server/src/patterns/testerBits.ts';
import { writeStil } from '../../server/src/patterns/writeStil.ts';
import { readDies } from '../../server/src/workspace/dies/readDies.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { faultline } from '../support/cli.ts';
import { damaged } from '../support/damage.ts';
import { failuresInIcarus, hasIcarus, replayInIcarus } from '../support/icarus.ts';
import { reportOn } from '../support/subjects.ts';
import { CELLS, DEFECT, FAULTY_NETLIST, load, NETLIST, PATTERNS, projectWith } from './design.ts';
import { ASCII, STIL, WGL } from './forms.ts';
import { MODUS_PARALLEL, MODUS_SERIAL } from './modusFiles.ts';

const FORMS = {
  STIL: [{ 'p.stil': STIL }, 'p.stil'],
  WGL: [{ 'p.wgl': WGL }, 'p.wgl'],
  'Tessent ASCII': [{ patterns: ASCII }, 'patterns'],
  'serial Modus vectors': [MODUS_SERIAL, 'run.1.verilog'],
  'parallel Modus vectors': [MODUS_PARALLEL, 'run.1.verilog'],
};
const SOUND = [{ patterns: PATTERNS.length, compared: 6 * PATTERNS.length, mismatches: 0, unknowns: 0 }];

const inIcarus = ({ tests }, defects = []) => ({
  verilog: CELLS + NETLIST,
  top: 'top',
  program: tests[0].program,
  defects,
});
const findings = ({ verdict, failingBits, defects }) => ({
  verdict,
  failingBits,
  candidates: defects.flatMap(({ candidates }) =>
    candidates.map(({ kind, probability, sites }) => [
      kind,
      probability.toFixed(3),
      sites.map(({ net, pin }) => pin ?? net),
    ]),
  ),
});

/** The failures of the defective die, by pattern, pin and cell, and their diagnosis. */
function outcomeOf(form) {
  const loaded = load(...FORMS[form]).value;
  const { program } = loaded.tests[0];
  const failures = failuresInIcarus(inIcarus(loaded, [DEFECT]));
  const named = failures.map((bit) => {
    const { pattern, cell } = nameBit(program, bit);
    return `${pattern} ${program.signals[bit.signal].name} ${cell}`;
  });
  return { named: named.sort(), ...findings(reportOn(loaded, failures)) };
}

describe.each(Object.keys(FORMS))('%s', (form) => {
  const [files, name] = FORMS[form];

  test('the good circuit gives every expected value, and the chains are as declared', () => {
    const { value, problems } = load(files, name);
    expect([problems, value.checks]).toEqual([[], SOUND]);
    expect(value.tests[0].program.chains.map(({ length }) => length)).toEqual([3, 2]);
    expect(value.tests[0].model.blocks.map(({ loads }) => loads)).not.toContain(2);
  });

  test.skipIf(!hasIcarus)('Icarus gives them too', () => {
    const readings = replayInIcarus(inIcarus(load(files, name).value));
    expect(readings.filter(({ level, expected }) => level === expected)).toHaveLength(SOUND[0].compared);
  });

  test.skipIf(!hasIcarus || form === 'STIL')('a defective die fails and is diagnosed as under STIL', () => {
    const outcome = outcomeOf(form);
    expect(outcome).toEqual(outcomeOf('STIL'));
    expect(outcome.verdict).toBe('explained');
    expect(outcome.candidates[0][2]).toContain('m');
  });

  test('written again as STIL, it is the same test', () => {
    const stil = writeStil(load(files, name).value.tests[0].program, 'again');
    const { value, problems } = load({ 'again.stil': stil }, 'again.stil');
    expect([problems, value.checks]).toEqual([[], SOUND]);
  });

  test.each(Object.keys(files))('a damaged %s gives a program or a message', (damagedName) => {
    const property = fc.property(damaged(files[damagedName]), (bytes) => {
      const open = (path) =>
        path === damagedName ? { path, bytes } : sourceFromText(path, files[path] ?? '');
      const { value, problems } = readProgram(open(name), { openInclude: open });
      expect(
        value !== undefined || problems.some(({ severity, line }) => severity === 'error' && line >= 1),
      ).toBe(true);
    });
    fc.assert(property, { seed: 7, numRuns: Number(process.env.RUNS ?? 100) });
  });
});

test('STIL, WGL and Tessent ASCII put every compare in the same tester cycle', () => {
  const comparesOf = (form) => {
    const [{ program, model }] = load(...FORMS[form]).value.tests;
    const bits = model.blocks.flatMap(({ firstCycle, compares }) =>
      [...firstCycle].flatMap((start) =>
        Array.from(compares.cycle, (cycle, at) => ({ cycle: start + cycle, signal: compares.signal[at] })),
      ),
    );
    return [program.cycles, bits.map((bit) => `${bit.cycle} ${describeBit(program, bit)}`).sort()];
  };
  expect(comparesOf('WGL')).toEqual(comparesOf('STIL'));
  expect(comparesOf('Tessent ASCII')).toEqual(comparesOf('STIL'));
});

describe.skipIf(!hasIcarus).each([
  ['serial', MODUS_SERIAL],
  ['parallel', MODUS_PARALLEL],
])('a %s Modus testbench in Icarus', (_, files) => {
  function reportOnRunOf(netlist) {
    const folder = projectWith({ ...files, 'die.v': netlist }, 'run.1.verilog');
    execFileSync('iverilog', ['-o', 'run.vvp', 'run.mainsim.v', 'die.v', 'cells.v'], { cwd: folder });
    const transcript = execFileSync('vvp', ['-n', 'run.vvp'], { cwd: folder, encoding: 'utf8' });
    const loaded = loadProject(folder).value;
    return diagnoseDie(loaded, readDies(loaded, [sourceFromText('run.log', transcript)])[0]).report;
  }

  test('passes a good die', () =>
    expect(reportOnRunOf(NETLIST)).toMatchObject({ verdict: 'passed', problems: [] }));

  test("prints a transcript that gives the tester's diagnosis", () => {
    const report = reportOnRunOf(FAULTY_NETLIST);
    const { named: _named, ...underStil } = outcomeOf('STIL');
    expect([report.problems, findings(report)]).toEqual([[], underStil]);
  });
});

test('init finds every form, and no testbench among the netlists', () => {
  const folder = projectWith({ 'p.wgl': WGL, patterns: ASCII, ...MODUS_SERIAL }, '');
  rmSync(join(folder, 'faultline.json'));
  expect(faultline(['init'], { cwd: folder }).status).toBe(0);
  const { netlist, tests } = JSON.parse(readFileSync(join(folder, 'faultline.json'), 'utf8'));
  expect([netlist].flat()).not.toContain('run.mainsim.v');
  expect(tests.map(({ patterns }) => patterns).sort()).toEqual(['p.wgl', 'patterns', 'run.1.verilog']);
});

test.each([
  ['{ "inputs": [], "coverageList": [] }', 'This is a JSON file, not patterns.'],
  [
    '`timescale 1ns/1ns\nmodule tb;\ninteger _write_DIAG_file;',
    'a Tessent Verilog testbench, which is not read',
  ],
  ['TRST OFF;\nSIR 4 TDI (2);', 'an SVF file, which is not read'],
  ['import tset t1;\nvector ($tset, a, y) { > t1 0 H; }', 'a Teradyne ATP file, which is not read'],
  ['FORMAT a y;\nR1 std 0 H;', 'an Advantest AVC file, which is not read'],
  ['CONNECT P,VAR=(A,Y),DEFPIN=(IN,OUT);', 'a TDL pattern file, which is not read'],
  [MODUS_SERIAL['run.mainsim.v'], 'This is a Modus testbench. Give each of its vector files'],
  [MODUS_SERIAL['run.1.verilog'], 'mean nothing without their testbench'],
  ['1: 0101 10\n2: 1100 01\nand so on', 'no pattern form that is read. Give STIL, WGL'],
  ['', 'This file is empty.'],
])('patterns that cannot be read are named: %#', (text, message) => {
  expect(load({ other: text }, 'other').problems[0].message).toContain(message);
});
