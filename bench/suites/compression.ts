/** Accuracy behind compactors, and on broken chains, with and without balanced masks. */

import { CHAIN_BEHAVIOURS } from '../../server/src/defects/chain/fault.ts';
import { randomDefect } from '../../server/src/defects/random.ts';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { Random } from '../../server/src/formats/random.ts';
import type { ChainDefect, Defect } from '../../server/src/simulation/defect.ts';
import type { Subject } from '../../server/src/simulation/subject.ts';
import { balanceMasks } from '../../server/src/testgen/masks/balanceMasks.ts';
import { iscasScan, itcScan } from '../designs.ts';
import { DIES, dieWith, type Figures, figuresOf, printFigures, runTrial, type Trial } from '../figures.ts';
import { restitched } from '../scan/restitch.ts';
import { hasCorpus, loadOrFail, mean, printTable, writeProject } from '../support.ts';

const TESTER_BUFFER = 4000;
/** As many as in the published experiment. */
const TWO_CHAIN_DIES = 184;

function measureCompaction(): void {
  const rows = [1, 10, 50, 100].flatMap((ratio) => {
    const subject = restitched({ design: 's38584', chains: 100, channels: 100 / ratio, patterns: 252 });
    return ['stuck-at', 'bridge', 'open', 'cell'].map((kind): [string, Figures] => {
      const random = new Random(1);
      const trials = Array.from({ length: DIES }, () =>
        runTrial(subject, [randomDefect(subject, 0, kind, random) as Defect]),
      );
      return [`1:${ratio} ${kind}`, figuresOf(subject, trials)];
    });
  });
  printFigures('s38584 in 100 chains', rows);
}

/** The tester stops logging when its buffer is full. */
function truncatedTrial(subject: Subject, defects: readonly Defect[], buffer = TESTER_BUFFER): Trial {
  const failures = predictFailures(subject, defects, 0);
  const die = dieWith(failures.slice(0, buffer));
  const cut = failures.at(buffer);
  const unrecorded = cut ? [{ firstCycle: cut.cycle, endCycle: subject.tests[0].program.cycles }] : [];
  return runTrial(subject, defects, { ...die, results: [{ ...die.results[0], unrecorded }] });
}

function measureChains(): void {
  const designs: [string, Subject][] = [
    ['b15, chain test', loadOrFail(writeProject(itcScan('b15_4ig', 'sa_rf')))],
    ['s5378, no chain test', loadOrFail(writeProject(iscasScan('s5378')))],
    ['s15850 at 1:8', restitched({ design: 's15850', chains: 16, channels: 2, patterns: 124 })],
  ];
  const rows = designs.flatMap(([name, subject]) =>
    [1, 0.5, 0.1].map((activity): [string, Figures] => {
      const random = new Random(2);
      const trials = Array.from({ length: DIES }, () => {
        const intermittent = activity < 1 ? { intermittent: { activity, seed: random.word() } } : {};
        return truncatedTrial(subject, [
          { ...(randomDefect(subject, 0, 'chain', random) as ChainDefect), ...intermittent },
        ]);
      });
      return [
        `${name}, ${activity < 1 ? `active ${100 * activity}%` : 'permanent'}`,
        figuresOf(subject, trials),
      ];
    }),
  );
  printFigures('one broken chain', rows);
}

function measureTwoChains(): void {
  const plain = restitched({ design: 's15850', chains: 16, channels: 2, patterns: 240, hasMasks: true });
  const balanced = balanceMasks(plain, plain.tests[0], 0.25);
  const masked = { ...plain, tests: [balanced.test] };
  const cases = [Number.POSITIVE_INFINITY, 300, 150].flatMap((buffer) => {
    const log = Number.isFinite(buffer) ? `${buffer} bits logged` : 'whole log';
    return [
      { name: `${log}, all chains observed`, subject: plain, buffer },
      { name: `${log}, balanced masks`, subject: masked, buffer },
    ];
  });
  const rows = cases.map(({ name, subject, buffer }) => {
    const random = new Random(3);
    const { chains } = subject.tests[0].model;
    const trials = Array.from({ length: TWO_CHAIN_DIES }, () => {
      const { scanOuts } = random.pick(chains);
      const pair = random.shuffled(chains.filter((chain) => chain.scanOuts[0] === scanOuts[0])).slice(0, 2);
      const defects = pair.map(
        ({ name: chain, cells }): ChainDefect => ({
          kind: 'chain',
          chain,
          cell: random.below(cells.length),
          behaviour: random.pick(CHAIN_BEHAVIOURS),
        }),
      );
      return { defects, ...truncatedTrial(subject, defects, buffer) };
    });
    const pinned = trials.filter(({ defects, report }) =>
      defects.every(({ chain, cell }) => {
        const sites = report.defects
          .flatMap(({ candidates }) => candidates.flatMap((candidate) => candidate.sites))
          .filter((site) => site.chain === chain);
        return sites.length <= 5 && sites.some((site) => site.cell === cell);
      }),
    );
    const { found, places } = figuresOf(subject, trials);
    return [
      name,
      `${pinned.length} of ${TWO_CHAIN_DIES}`,
      found,
      places,
      Math.round(1000 * mean(trials.map(({ seconds }) => seconds))),
    ];
  });
  printTable(
    ['two broken chains on one channel', 'both within five cells', 'found', 'cells each', 'ms'],
    rows,
  );
  console.log(
    `Stuck-at faults detected: ${balanced.detectedBefore} before balancing, ${balanced.detectedAfter} after.\n`,
  );
}

export async function run(): Promise<void> {
  if (!hasCorpus()) return;
  measureTwoChains();
  measureChains();
  measureCompaction();
}
