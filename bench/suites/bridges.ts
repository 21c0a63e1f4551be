/** Feedback, voting, pattern-dependent and IDDQ bridges in c7552. */

import { randomPatterns } from '../../server/src/defects/common/draw.ts';
import { randomDefect } from '../../server/src/defects/random.ts';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { predictCurrents } from '../../server/src/defects/supplyCurrent.ts';
import { driverOf, pinsOf } from '../../server/src/design/lookup.ts';
import { Random } from '../../server/src/formats/random.ts';
import type { Die } from '../../server/src/patterns/die.ts';
import { SimulatedTest } from '../../server/src/simulation/blocks/simulatedTest.ts';
import type { DriveStrengths } from '../../server/src/simulation/blocks/voting.ts';
import type { Bridge } from '../../server/src/simulation/defect.ts';
import type { Subject } from '../../server/src/simulation/subject.ts';
import { combinational } from '../designs.ts';
import { DIES, dieWith, type Figures, figuresOf, printFigures, runTrial, type Trial } from '../figures.ts';
import { hasCorpus } from '../support.ts';
import { failuresByChance } from '../unsteadyDie.ts';

const drawBridge = (subject: Subject, random: Random): Bridge =>
  randomDefect(subject, 0, 'bridge', random) as Bridge;

/** Series transistors weaken a gate; an AND or OR ends in an inverter. */
function strengthsOf({ circuit }: Subject): DriveStrengths {
  const entries = circuit.cells.map(({ name, pins }) => {
    const series = pins.length - 1;
    return [
      name,
      {
        up: name.startsWith('nor') ? 0.72 / series : 0.72,
        down: name.startsWith('nand') ? 1.2 / series : 0.9,
      },
    ];
  });
  return Object.fromEntries(entries);
}

/** A net and one a few gates behind it. */
function feedbackBridge(subject: Subject, random: Random): Bridge {
  const { circuit } = subject;
  const { nets, rule } = drawBridge(subject, random);
  let [upstream] = nets;
  for (let steps = 1 + random.below(8); steps > 0 && driverOf(circuit, upstream) >= 0; steps--) {
    upstream = circuit.pins.net[random.pick(pinsOf(circuit, driverOf(circuit, upstream), 'input'))];
  }
  return upstream === nets[0]
    ? feedbackBridge(subject, random)
    : { kind: 'bridge', nets: random.chance(0.5) ? [upstream, nets[0]] : [nets[0], upstream], rule };
}

function currentsOf(subject: Subject, bridges: readonly Bridge[], patterns: number): Die['currents'] {
  const failing = predictCurrents(subject, bridges, 0).filter((pattern) => pattern < patterns);
  const passing = Array.from({ length: patterns }, (_, pattern) => pattern).filter(
    (pattern) => !failing.includes(pattern),
  );
  return [{ test: 0, log: 'injected', failing, passing }];
}

export async function run(): Promise<void> {
  if (!hasCorpus()) return;
  const plain = combinational('c7552', 1000);
  const voting = { ...plain, driveStrengths: strengthsOf(plain) };
  const short = combinational('c7552', 16);
  const iddq = new SimulatedTest(plain.tests[0].program, plain.tests[0].model, 1);
  const random = new Random(1);
  const detected = (subject: Subject, draw: () => Bridge, isByChance = false): Trial => {
    const bridge = draw();
    const failures = isByChance
      ? failuresByChance(subject, [bridge], random)
      : predictFailures(subject, [bridge], 0);
    return failures.length > 0
      ? runTrial(subject, [bridge], dieWith(failures))
      : detected(subject, draw, isByChance);
  };
  const byCurrent = (count: number): Trial => {
    const bridges = Array.from({ length: count }, () => drawBridge(plain, random));
    return runTrial(plain, bridges, {
      ...dieWith([]),
      results: [],
      currents: currentsOf(plain, bridges, 1000),
    });
  };
  const thin = Array.from({ length: DIES }, () => drawBridge(short, random));
  const withCurrents = (bridge: Bridge): Trial => {
    const currents = currentsOf(plain, [bridge], 1000).map((result) => ({ ...result, test: 1 }));
    const both = { circuit: short.circuit, tests: [short.tests[0], iddq] };
    return runTrial(both, [bridge], { ...dieWith(predictFailures(short, [bridge], 0)), currents });
  };
  const cases: [string, Subject, (die: number) => Trial][] = [
    ['wired or dominant', plain, () => runTrial(plain, [drawBridge(plain, random)])],
    ['feedback, oscillation passes', plain, () => detected(plain, () => feedbackBridge(plain, random))],
    ['feedback, captured at random', plain, () => detected(plain, () => feedbackBridge(plain, random), true)],
    ['voting', voting, () => detected(voting, () => ({ ...drawBridge(plain, random), rule: 'voting' }))],
    [
      'pattern-dependent',
      plain,
      () =>
        detected(plain, () => ({
          ...drawBridge(plain, random),
          rule: 'pattern-dependent',
          firstWins: randomPatterns(plain, random, 0.5),
        })),
    ],
    ['IDDQ alone, one bridge', plain, () => byCurrent(1)],
    ['IDDQ alone, two bridges', plain, () => byCurrent(2)],
    ['16 logic patterns', short, (die) => runTrial(short, [thin[die]])],
    ['16 logic patterns and IDDQ', short, (die) => withCurrents(thin[die])],
  ];
  const rows = cases.map(([name, subject, trial]): [string, Figures] => [
    name,
    figuresOf(
      subject,
      Array.from({ length: DIES }, (_, die) => trial(die)),
    ),
  ]);
  printFigures('c7552, 1,000 random patterns', rows);
}
