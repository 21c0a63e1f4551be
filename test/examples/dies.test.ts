import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { COMPRESSED_DIES, PLAIN_DIES } from '../../examples/make/dies.ts';
import { driverOf, findPin, instanceName, netName } from '../../server/src/design/lookup.ts';
import { diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { textOf } from '../../server/src/formats/source.ts';
import { cycleOfStep } from '../../server/src/patterns/testerBits.ts';
import { readDies } from '../../server/src/workspace/dies/readDies.ts';
import { readSource } from '../../server/src/workspace/io/files.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { failuresInIcarus, hasIcarus, replayInIcarus } from '../support/icarus.ts';

const pathOf = (path) => fileURLToPath(new URL(`../../examples/${path}`, import.meta.url));

/** Icarus plays only the first patterns here; `npm run example` plays them all. */
const PLAYED_PATTERNS = 24;

const isChainDefect = ({ pin }) => pin?.endsWith('/SI');

/** Expects one reported defect for each injected one, whose first candidate is of its kind and holds its places. */
function expectFound(loaded, die, defects) {
  const { circuit, tests } = loaded;
  const reported = diagnoseDie(loaded, die).report.defects.map(({ candidates }) => candidates[0]);
  const cellOf = ({ chain, cell }) => {
    const { cells } = tests[0].model.chains.find(({ name }) => name === chain);
    return instanceName(circuit, circuit.states.instance[cells[cell]]);
  };
  const found = reported.map(({ kind, sites }) => ({
    kind,
    places: sites.map((site) => (kind === 'chain' ? cellOf(site) : site.net)),
  }));
  const injected = defects.map((defect) => {
    const nets = (defect.pins ?? [defect.pin]).map((pin) => circuit.pins.net[findPin(circuit, pin)]);
    if (!isChainDefect(defect))
      return { kind: defect.kind, places: expect.arrayContaining(nets.map((net) => netName(circuit, net))) };
    // The broken link lies between two cells, and either names it.
    const ends = [instanceName(circuit, driverOf(circuit, nets[0])), defect.pin.slice(0, -'/SI'.length)];
    return { kind: 'chain', places: expect.arrayContaining([expect.toBeOneOf(ends)]) };
  });
  expect(found, JSON.stringify(found)).toEqual(expect.arrayContaining(injected));
  expect(found).toHaveLength(injected.length);
}

describe.each([
  ['datapath', 'datapath', '', PLAIN_DIES],
  ['compressed', 'datapath_compressed', 'core/', COMPRESSED_DIES],
])('the %s example', (folder, top, core, dies) => {
  const { value: loaded, problems } = loadProject(pathOf(`${folder}/faultline.json`));

  test('is sound', () => {
    expect(problems).toEqual([]);
    for (const check of loaded.checks) expect(check).toMatchObject({ mismatches: 0, unknowns: 0 });
  });

  test.each(dies)('$log leads to its defects', ({ log, defects }) => {
    expectFound(loaded, readDies(loaded, [pathOf(`${folder}/${log}`)])[0], defects);
  });

  test.each(
    core
      ? []
      : [
          ['logs/hold.log', 'hold', { instance: 'operands/a3_reg' }],
          ['logs/at-speed/small-delay.log', 'small-delay', { net: 'mac/multiplier/product[7]' }],
        ],
  )('%s leads to its defect', (log, kind, site) => {
    const { defects } = diagnoseDie(loaded, readDies(loaded, [pathOf(`${folder}/${log}`)])[0]).report;
    const sites = expect.arrayContaining([expect.objectContaining(site)]);
    expect(defects.map(({ candidates }) => candidates[0])).toMatchObject([{ kind, sites }]);
  });

  describe.skipIf(!hasIcarus)('in Icarus', () => {
    const netlist = textOf(readSource(loaded.project.netlist[0]).value.bytes);
    const verilog = readFileSync(pathOf(`${folder}/cells.v`), 'utf8') + netlist;
    const benchFor = (test) => {
      const { program } = loaded.tests[test];
      return {
        verilog,
        top,
        program,
        endCycle: cycleOfStep(program, program.patterns[PLAYED_PATTERNS].ownStep),
      };
    };

    test('gives the expected values', () => {
      const readings = loaded.tests.flatMap((_, test) => replayInIcarus(benchFor(test)));
      expect(readings.length).toBeGreaterThan(1000);
      expect(readings.filter(({ level, expected }) => level !== expected)).toEqual([]);
    });

    const defects = [
      { kind: 'stuck-at', pin: `${core}crc/u_next5/Y`, value: 1 },
      {
        kind: 'bridge',
        pins: [`${core}mac/multiplier/u_product5/Y`, `${core}crc/u_next8/Y`],
        rule: 'wired-and',
      },
      { kind: 'open', pins: [3, 5, 6].map((bit) => `${core}operands/u_a${bit}_next/S`) },
      { kind: 'stuck-at', pin: `${core}crc/remainder6_reg/SI`, value: 0 },
      { kind: 'transition', pin: 'crc/u_next3/Y', edge: 'fall' },
    ];
    // The compressed example has no at-speed test, and its logs already hold a bridge and a broken chain from Icarus.
    const chosen = core ? [defects[0], defects[2]] : defects;
    test.each(chosen)('an injected $kind defect is found (%#)', (defect) => {
      const test = defect.kind === 'transition' ? 1 : 0;
      const bench = benchFor(test);
      const failures = failuresInIcarus({ ...bench, defects: [defect] }).map((bit) => ({ ...bit, line: 1 }));
      const unrecorded = [{ firstCycle: bench.endCycle, endCycle: bench.program.cycles }];
      const results = [{ test, log: 'icarus', failures, unrecorded }];
      expectFound(loaded, { log: 'icarus', line: 1, results, currents: [], problems: [] }, [defect]);
    });
  });
});
