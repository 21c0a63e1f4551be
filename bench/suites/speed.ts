/** Load, simulation and diagnosis times, from a small public design up to a million gates. */
import { spawnSync } from 'node:child_process';
import { linkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { randomDefect } from '../../server/src/defects/random.ts';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { ASSUMED_SCAN, scannableStates, withAssumedScan } from '../../server/src/design/assumedScan.ts';
import { diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { Random } from '../../server/src/formats/random.ts';
import { writeLog } from '../../server/src/patterns/logs/writeLog.ts';
import { writeStil } from '../../server/src/patterns/writeStil.ts';
import { simulateWord } from '../../server/src/simulation/blocks/referenceSimulator.ts';
import type { Defect } from '../../server/src/simulation/defect.ts';
import { faultsOf } from '../../server/src/testgen/grade.ts';
import { syndromesUnder } from '../../server/src/testgen/syndromes.ts';
import { readDies } from '../../server/src/workspace/dies/readDies.ts';
import type { LoadedProject } from '../../server/src/workspace/project/loadProject.ts';
import type { ProjectSettings } from '../../server/src/workspace/project/projectSchema.ts';
import { iscasScan } from '../designs.ts';
import { runTrial } from '../figures.ts';
import { GENERATED_LIBRARY, generateDesign } from '../scan/generate.ts';
import { icarusSeconds } from '../scan/icarus.ts';
import { randomScanTest, type ScanPins } from '../scan/program.ts';
import {
  corpusPath,
  hasCorpus,
  loadOrFail,
  median,
  printTable,
  scratchFolder,
  timed,
  writeProject,
} from '../support.ts';

const cli = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
/** Makes a child report its peak memory on stderr, in kilobytes. */
const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

/** The built command in a process of its own, from a cold start. */
function command(args: readonly string[], cache = 'off'): { seconds: number; megabytes: number } {
  const env = { ...process.env, FAULTLINE_CACHE: cache };
  const { value, seconds } = timed(() =>
    spawnSync(process.execPath, ['--import', REPORT_MEMORY, cli, ...args], {
      env,
      stdio: ['ignore', 'ignore', 'pipe'],
      encoding: 'utf8',
    }),
  );
  if (value.status !== 0) throw new Error(value.stderr);
  return { seconds, megabytes: Math.round(Number(value.stderr.trim().split('\n').at(-1)) / 1000) };
}

function withRandomPatterns(
  design: ProjectSettings,
  pinsOf: (loaded: LoadedProject) => ScanPins,
  patterns: number,
): string {
  const project = writeProject(design);
  const loaded = loadOrFail(project);
  const pins = pinsOf(loaded);
  const circuit = pins.enable === ASSUMED_SCAN.enable ? withAssumedScan(loaded.circuit) : loaded.circuit;
  writeFileSync(
    join(dirname(project), 'random.stil'),
    writeStil(randomScanTest(circuit, pins, patterns, 1).program, 'Random patterns'),
  );
  return writeProject({ ...design, tests: [{ patterns: 'random.stil' }] }, dirname(project));
}

function generated(gates: number, patterns: number): string {
  const folder = scratchFolder();
  const [netlist, libraries] = ['generated.v', 'generated.lib'].map((name) => join(folder, name));
  const pins = generateDesign(netlist, gates);
  writeFileSync(libraries, GENERATED_LIBRARY);
  return withRandomPatterns({ netlist, libraries }, () => pins, patterns);
}

function b18(): string {
  const { enable, in: scanIn, out: scanOut } = ASSUMED_SCAN;
  const pinsOf = ({ circuit }: LoadedProject): ScanPins => ({
    clock: 'CK',
    enable,
    scanIns: [scanIn],
    scanOuts: [scanOut],
    shifts: scannableStates(circuit).length,
  });
  return withRandomPatterns({ netlist: corpusPath('itc99/b18_opt.bench.gz') }, pinsOf, 1000);
}

/** Repeats quick work, and gives the median. */
function medianSeconds(work: () => unknown): number {
  const times = [timed(work).seconds];
  while (times.length < 15 && times.reduce((sum, time) => sum + time) < 1.5) times.push(timed(work).seconds);
  return median(times);
}

const drawStuck = (loaded: LoadedProject, random: Random): Defect =>
  randomDefect(loaded, 0, 'stuck-at', random) as Defect;

function measureDesign(name: string, project: string): (string | number)[] {
  const cold = command(['check', project]);
  const cache = scratchFolder();
  command(['check', project], cache);
  const reopened = command(['check', project], cache);
  const loaded = loadOrFail(project);
  const [{ simulators, model }] = loaded.tests;
  const simd = medianSeconds(() => simulators.map(({ kernel }) => kernel.run.simulateAll()));
  const plain = medianSeconds(() => {
    for (const block of model.blocks)
      for (let word = 0; 32 * word < block.lanes; word++) simulateWord(block, word);
  });
  const faults = medianSeconds(() => syndromesUnder(loaded.tests, faultsOf(loaded)));
  const random = new Random(1);
  const diagnosis = median(
    Array.from({ length: 21 }, () => runTrial(loaded, [drawStuck(loaded, random)]).seconds),
  );
  const size = [loaded.circuit.instances.count, loaded.checks[0].patterns];
  return [
    name,
    ...size,
    cold.seconds,
    cold.megabytes,
    reopened.seconds,
    1000 * simd,
    1000 * plain,
    plain / simd,
    faults,
    1000 * diagnosis,
  ];
}

/** In megabytes, once the garbage is collected. Peak memory also holds garbage, which Node lets grow in a long run. */
function heapAfter(loaded: LoadedProject, logs: readonly string[]): number {
  for (const log of logs) diagnoseDie(loaded, readDies(loaded, [log])[0]);
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
  return process.memoryUsage().heapUsed / 1e6;
}

function measureBatches(project: string): void {
  const loaded = loadOrFail(project);
  const folder = scratchFolder();
  const random = new Random(2);
  const logOf = (name: string, defects: number): string => {
    const failures = predictFailures(
      loaded,
      Array.from({ length: defects }, () => drawStuck(loaded, random)),
      0,
    );
    writeFileSync(join(folder, name), writeLog(loaded.tests[0].program, { failures }));
    return join(folder, name);
  };
  const logs = Array.from({ length: 2000 }, (_, index) => logOf(`${index}.log`, 1));
  const diagnose = (files: readonly string[], jobs: number): ReturnType<typeof command> =>
    command(['diagnose', project, ...files, '--json', '--jobs', `${jobs}`]);
  const one = median(logs.slice(0, 5).map((log) => diagnose([log], 1).seconds));
  const many = median([0, 1, 2, 3, 4].map((index) => diagnose([logOf(`many${index}.log`, 21)], 1).seconds));
  const [small, large, shared] = [diagnose(logs.slice(0, 200), 1), diagnose(logs, 1), diagnose(logs, 2)];
  // A log that is named twice is still one die, so each gets ten names.
  const tenTimes = Array.from({ length: 10 * logs.length }, (_, index) => join(folder, `c${index}.log`));
  for (const [index, copy] of tenTimes.entries()) linkSync(logs[index % logs.length], copy);
  const [largest, largestShared] = [diagnose(tenTimes, 1), diagnose(tenTimes, 2)];
  printTable(
    ['s38417, from a cold start', 's', 'MB'],
    [
      ['one log of one defect', one, ''],
      ['one log of 21 defects', many, ''],
      ['200 logs', small.seconds, small.megabytes],
      ['2,000 logs', large.seconds, large.megabytes],
      ['2,000 logs, two workers', shared.seconds, shared.megabytes],
      ['20,000 logs', largest.seconds, largest.megabytes],
      ['20,000 logs, two workers', largestShared.seconds, largestShared.megabytes],
      ['heap in use after 200 logs', '', heapAfter(loaded, logs.slice(0, 200))],
      ['heap in use after 2,000 more', '', heapAfter(loaded, logs)],
      ['each further log', (large.seconds - small.seconds) / 1800, ''],
      ['Icarus Verilog, the good circuit', icarusSeconds(loaded), ''],
    ],
  );
}

export async function run(): Promise<void> {
  process.env.FAULTLINE_CACHE = 'off';
  const s38417 = hasCorpus() ? writeProject(iscasScan('s38417')) : undefined;
  if (s38417) measureBatches(s38417);
  const designs: [string, () => string][] = [
    ['generated', () => generated(100_000, 100)],
    ['generated', () => generated(100_000, 1000)],
    ['generated', () => generated(1_000_000, 1000)],
  ];
  if (s38417) designs.unshift(['s38417', () => s38417], ['b18', b18]);
  printTable(
    [
      'design',
      'cells',
      'patterns',
      'load and verify, s',
      'MB',
      'from cache, s',
      'SIMD, ms',
      'plain, ms',
      'ratio',
      'all faults, s',
      'one log, ms',
    ],
    designs.map(([name, make]) => {
      const row = measureDesign(name, make());
      // The table is minutes away.
      console.error(row.join(' '));
      return row;
    }),
  );
}
