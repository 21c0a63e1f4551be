/** `faultline selftest` on public circuits: start states against the published count, and monitors against area. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { netName } from '../../server/src/design/lookup.ts';
import { diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { Random } from '../../server/src/formats/random.ts';
import { sourceFromText } from '../../server/src/formats/source.ts';
import { MonitorDesigner } from '../../server/src/selftest/monitors/design.ts';
import { designArea } from '../../server/src/selftest/monitors/monitor.ts';
import { monitorsVerilog } from '../../server/src/selftest/monitors/verilog.ts';
import { reseed, usualPolynomial } from '../../server/src/selftest/reseed/reseed.ts';
import { randomSequence, vectorsOf } from '../../server/src/selftest/sequence.ts';
import { SelfTestView } from '../../server/src/selftest/view.ts';
import { protocolOf } from '../../server/src/testgen/protocol/protocol.ts';
import { readDies } from '../../server/src/workspace/dies/readDies.ts';
import type { LoadedProject } from '../../server/src/workspace/project/loadProject.ts';
import { storedPlan } from '../../server/src/workspace/project/selfTestFiles.ts';
import { hasIcarus } from '../../test/support/icarus.ts';
import { type SelfTestRun, violationsInIcarus } from '../../test/support/icarusSelfTest.ts';
import {
  corpusPath,
  hasCorpus,
  loadOrFail,
  mean,
  printTable,
  scratchFolder,
  writeProject,
} from '../support.ts';

const CIRCUITS = ['c880', 'c1355', 'c1908', 's953'];
const AREA_PERCENTS = [5, 10, 25, 50, 100];
const CHIPS = 12;

const viewOf = (netlist: string): SelfTestView =>
  new SelfTestView(protocolOf(loadOrFail(writeProject({ netlist }))));

function printStartStates(): void {
  const rows = CIRCUITS.map((name) => {
    const view = viewOf(corpusPath(`iscas/${name}.bench`));
    const [plain, augmented] = [false, true].map((augment) =>
      reseed(view, { random: 1000, seed: 1, augment }),
    );
    const [vectors, withAugment] = [plain, augmented].map(
      (result) => vectorsOf(result, view.inputs.length).length,
    );
    const { polynomial, startStates, redundant, undetected } = plain;
    return [
      name,
      polynomial[0],
      view.faults.count,
      redundant,
      undetected.length,
      startStates.length,
      vectors,
      augmented.startStates.length,
      withAugment,
    ];
  });
  printTable(
    [
      'circuit',
      'LFSR bits',
      'faults',
      'redundant',
      'undetected',
      'start states',
      'vectors',
      'states, --augment',
      'vectors, --augment',
    ],
    rows,
  );
}

/** Icarus writes the log of each chip with a stuck net. Of the logs with a record: their count, the share whose report holds the net, and the mean nets reported. */
function diagnosed(loaded: LoadedProject, chip: SelfTestRun): number[] {
  const random = new Random(1);
  const outcomes = Array.from({ length: CHIPS }).flatMap(() => {
    const stuck = {
      net: netName(loaded.circuit, random.below(loaded.circuit.nets.count)),
      value: random.pick([0, 1] as const),
    };
    const log = violationsInIcarus({ ...chip, stuck });
    if (!/^\d/m.test(log)) return [];
    const [die] = readDies(loaded, [sourceFromText('violations.csv', log)]);
    const candidates = diagnoseDie(loaded, die).report.defects.flatMap((defect) => defect.candidates);
    const nets = new Set(candidates.flatMap(({ sites }) => sites.map(({ net }) => net)));
    return [{ isFound: nets.has(stuck.net), nets: nets.size }];
  });
  return [
    outcomes.length,
    mean(outcomes.map(({ isFound }) => Number(isFound))),
    mean(outcomes.map(({ nets }) => nets)),
  ];
}

async function printMonitors(): Promise<void> {
  const netlist = corpusPath('iscas/c880.v');
  const view = viewOf(netlist);
  const sequence = randomSequence(usualPolynomial(view), 1000, 1);
  const vectors = vectorsOf(sequence, view.inputs.length);
  const designer = new MonitorDesigner(view, vectors, { sets: 128, seed: 1 });
  const names = view.outputs.map(({ name }) => name);
  const rows: (string | number)[][] = [];
  for (const percent of AREA_PERCENTS) {
    const { monitors, area, caught, classes } = await designer.choose(
      Math.floor((percent / 100) * designArea(view.circuit)),
      16,
    );
    const plan = storedPlan(sequence, view, monitors, false);
    const folder = scratchFolder();
    writeFileSync(join(folder, 'plan.json'), JSON.stringify(plan));
    const loaded = loadOrFail(writeProject({ netlist, tests: [{ patterns: 'plan.json' }] }, folder));
    const chip = {
      top: 'c880',
      plan,
      verilog: readFileSync(netlist, 'utf8') + monitorsVerilog('c880', names, monitors, vectors.length),
    };
    const falseAlarms = violationsInIcarus(chip).match(/^\d/gm)?.length ?? 0;
    rows.push([
      `${percent}%`,
      area,
      monitors.length,
      falseAlarms,
      caught,
      caught / classes,
      ...diagnosed(loaded, chip),
    ]);
  }
  const { caught, classes } = designer.fullResolution();
  printTable(
    [
      'c880: area',
      'gates',
      'monitors',
      'false alarms',
      `caught of ${designer.faults}`,
      'faults per class',
      `logs of ${CHIPS}`,
      'found',
      'nets',
    ],
    [...rows, ['all outputs', '-', '-', '-', caught, caught / classes, '-', '-', '-']],
  );
}

export async function run(): Promise<void> {
  if (!hasCorpus()) return;
  printStartStates();
  if (hasIcarus) await printMonitors();
  else console.log('Monitors skipped: Icarus Verilog is not installed.');
}
