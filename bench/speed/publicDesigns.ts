/** Hard dies on the public designs, and two workers against one. */
import { simulateWord } from '../../server/src/simulation/blocks/referenceSimulator.ts';
import { iscasScan, itcScan } from '../designs.ts';
import { icarusSeconds } from '../scan/icarus.ts';
import { loadOrFail, median, timed, writeProject } from '../support.ts';
import { timeLots } from './batches.ts';
import { command } from './command.ts';
import { type Lot, logsOf } from './dies.ts';
import { compactedS38584, timedB15 } from './smallProjects.ts';
import { printMarkdown, type Row } from './table.ts';

const DIES = 100;
const LOT_DIES = 2000;
const REPEATS = 15;

const times = (count: number, kind: string): string[] => Array(count).fill(kind);

function lot(
  design: string,
  project: string,
  title: string,
  kinds: readonly string[],
  dies = DIES,
): [string, Lot] {
  return [title, { name: `${design}-logs/${title.replace(/\W+/g, '-')}`, project, kinds, dies }];
}

export function timeB18(project: string): Promise<void> {
  const lots = ['stuck-at', 'bridge', 'open'].map((kind) => lot('b18', project, kind, [kind]));
  return timeLots('b18', lots);
}

export function timeB15(): Promise<void> {
  const [plain, withDelays] = [writeProject(itcScan('b15_2ig', 'tf_nf')), timedB15()];
  return timeLots('b15, unfilled patterns', [
    lot('b15', plain, 'transition', ['transition']),
    lot('b15', withDelays, 'one small delay', ['small-delay']),
    lot('b15', withDelays, 'two small delays', times(2, 'small-delay'), DIES / 2),
  ]);
}

export function timeS38584(): Promise<void> {
  const mixed = ['stuck-at', 'bridge', 'open'].flatMap((kind) => times(3, kind));
  return timeLots('s38584', [
    lot('s38584', writeProject(iscasScan('s38584')), 'nine mixed defects', mixed),
    lot('s38584', compactedS38584(), 'a stuck-at and a bridge, at 1:16', ['stuck-at', 'bridge']),
  ]);
}

export function timeS38417(): Promise<void> {
  const project = writeProject(iscasScan('s38417'));
  return timeLots('s38417', [
    lot('s38417', project, 'stuck-at', ['stuck-at']),
    lot('s38417', project, '21 stuck-at defects', times(21, 'stuck-at'), 10),
    lot('s38417', project, '100 stuck-at defects', times(100, 'stuck-at'), 5),
  ]);
}

export async function timeTwoWorkers(): Promise<void> {
  const project = writeProject(iscasScan('s38417'));
  const logs = logsOf(lot('s38417', project, 'stuck-at', ['stuck-at'], LOT_DIES)[1]);
  const rows: Row[] = [];
  let alone = 0;
  for (const workers of [1, 2]) {
    const run = await command(['diagnose', project, ...logs, '--json', '--jobs', `${workers}`]);
    alone ||= run.seconds;
    rows.push([workers, run.seconds, run.cpuSeconds, alone / run.seconds, run.peakMegabytes]);
  }
  printMarkdown(['Workers', 'Wall, s', 'CPU, s', 'Times as fast', 'MB'], rows);
}

/** The one part that is no whole command. */
export function timeGoodCircuit(): void {
  const loaded = loadOrFail(writeProject(iscasScan('s38417')));
  const [{ simulators, model }] = loaded.tests;
  const milliseconds = (work: () => void): number =>
    1000 * median(Array.from({ length: REPEATS }, () => timed(work).seconds));
  const inKernel = (): void => {
    for (const { kernel } of simulators) kernel.run.simulateAll();
  };
  const plainly = (): void => {
    for (const block of model.blocks)
      for (let word = 0; 32 * word < block.lanes; word++) simulateWord(block, word);
  };
  printMarkdown(
    ['The good circuit of s38417', 'ms'],
    [
      ['the SIMD kernel', milliseconds(inKernel)],
      ['the plain simulator', milliseconds(plainly)],
      ['Icarus Verilog, with its start-up', 1000 * icarusSeconds(loaded)],
    ],
  );
}
