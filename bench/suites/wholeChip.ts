/** Stuck nets anywhere on a compressed design with clock gates, in logs from an independent simulator. */
import { diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { Random } from '../../server/src/formats/random.ts';
import type { Candidate } from '../../server/src/protocol/report.ts';
import type { LoadedProject } from '../../server/src/workspace/project/loadProject.ts';
import { DIES } from '../figures.ts';
import { type Chip, gatedChip, inputPorts, outputOf } from '../scan/gatedChip.ts';
import { gatedProject } from '../scan/gatedProject.ts';
import { DIES_PER_RUN, failuresOfDie, playPlainly, type StuckNet } from '../scan/plainSimulator.ts';
import { loggedDie, namesNet } from '../scan/stuckNets.ts';
import { mean, median, printTable } from '../support.ts';

const SIZE = { channels: 8, chains: 64, cells: 28, gatesPerCell: 13, layers: 8 };
const PATTERNS = 120;
const TESTER_BUFFER = 4000;
/** Of each kind of net on the shift path. */
const FEW_DIES = Math.ceil(DIES / 3);
const LOGIC_NET = /^b\d+_n/;
const SCAN_LINK = /^(q|lockup)\d/;
const TREE_NET = /^(clk|codec_clk|scan_enable|reset_n)/;

interface Outcome {
  readonly isFound: boolean;
  readonly isFirst: boolean;
  readonly isConfidentlyWrong: boolean;
  /** The nets and scan cells that the report lists. */
  readonly places: number;
  readonly seconds: number;
}

const placeOf = ({ chain, instance, net }: Candidate['sites'][number]): string | undefined =>
  chain === undefined ? (net ?? instance) : instance;

function diagnoseStuck(
  chip: Chip,
  project: LoadedProject,
  stuck: readonly StuckNet[],
  random: Random,
): Outcome[] {
  const { program } = project.tests[0];
  const readings = playPlainly(chip, program, stuck, () => random.word());
  return stuck.flatMap(({ net, value }, index): Outcome[] => {
    const failures = failuresOfDie(readings, index);
    if (failures.length === 0) return [];
    const start = process.cpuUsage();
    const { defects } = diagnoseDie(project, loggedDie(program, failures, TESTER_BUFFER)).report;
    const { user, system } = process.cpuUsage(start);
    const candidates = defects.flatMap((defect) => defect.candidates);
    const right = candidates.filter((candidate) => namesNet(chip, candidate, net));
    if (right.length === 0)
      console.log(`Missed: ${net} stuck at ${value}, with ${failures.length} failing bits.`);
    return [
      {
        isFound: right.length > 0,
        isFirst: right.includes(candidates[0]),
        isConfidentlyWrong: candidates.some((one) => one.probability >= 0.9 && !right.includes(one)),
        places: new Set(candidates.flatMap(({ sites }) => sites.map(placeOf))).size,
        seconds: (user + system) / 1e6,
      },
    ];
  });
}

export async function run(): Promise<void> {
  const chip = gatedChip(SIZE);
  const project = gatedProject(chip, PATTERNS);
  const nets = [...inputPorts(chip), ...chip.netlist.map(outputOf)];
  // Nine nets in ten are plain logic, so the rest are also drawn on their own.
  const draws: [string, string[], number][] = [
    ['all nets', nets, 3 * DIES],
    ['clock, scan-enable and reset', nets.filter((net) => TREE_NET.test(net)), FEW_DIES],
    ['scan cells and lock-up latches', nets.filter((net) => SCAN_LINK.test(net)), FEW_DIES],
    [
      'codec and the rest',
      nets.filter((net) => ![LOGIC_NET, SCAN_LINK, TREE_NET].some((kind) => kind.test(net))),
      FEW_DIES,
    ],
  ];
  const rows = draws.map(([name, among, count]) => {
    const random = new Random(1);
    const stuck = Array.from(
      { length: count },
      (): StuckNet => ({ net: random.pick(among), value: random.chance(0.5) ? 1 : 0 }),
    );
    const outcomes: Outcome[] = [];
    while (stuck.length > 0)
      outcomes.push(...diagnoseStuck(chip, project, stuck.splice(0, DIES_PER_RUN), random));
    const meanOf = (key: Exclude<keyof Outcome, 'seconds'>): number =>
      mean(outcomes.map((one) => Number(one[key])));
    const seconds = outcomes.map((one) => one.seconds);
    return [
      name,
      among.length,
      outcomes.length,
      meanOf('isFound'),
      meanOf('isFirst'),
      meanOf('places'),
      meanOf('isConfidentlyWrong'),
      median(seconds),
      Math.max(...seconds),
    ];
  });
  printTable(
    [
      `${chip.netlist.length} cells`,
      'nets',
      'failing dies',
      'found',
      'first',
      'places',
      'wrong at 90%',
      'median CPU s',
      'most',
    ],
    rows,
  );
}
