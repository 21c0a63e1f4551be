/** Slow paths and slow cell types, on dies with every delay varied. */
import { fileURLToPath } from 'node:url';
import type { Random } from '../../server/src/formats/random.ts';
import { SimulatedTest } from '../../server/src/simulation/blocks/simulatedTest.ts';
import type { Subject } from '../../server/src/simulation/subject.ts';
import { Timing } from '../../server/src/simulation/timing/timing.ts';
import { DIES } from '../figures.ts';
import { atSpeedDesign } from '../scan/atSpeed.ts';
import { type PathBench, printSlowPaths, printSlowTypes } from '../slowPaths.ts';
import { hasCorpus, loadOrFail } from '../support.ts';
import { drawVariedDie, shortestPeriodNs } from '../variedDies.ts';

const VARIATION = { spread: 0.1 };
/** Over what the nominal design needs. A die that needs more is drawn again, as it would fail without a defect. */
const PERIOD_MARGIN = 1.04;
/** Simulating a new set of delays is slow, so each set serves this many dies. */
const DIES_PER_VARIANT = 10;

function benchOf(name: string, plain: Subject, delays: Timing['delays']): PathBench {
  const periodNs = PERIOD_MARGIN * shortestPeriodNs(new Timing(plain, delays, { isAlwaysAtSpeed: true }), 0);
  const timing = new Timing(plain, delays, { periodsNs: [periodNs] });
  let [die, draws] = [timing, 0];
  const drawDie = (random: Random): Timing => {
    if (draws++ % DIES_PER_VARIANT > 0) return die;
    do die = drawVariedDie(timing, random, VARIATION);
    while (shortestPeriodNs(die, 0) > periodNs);
    return die;
  };
  return { name, subject: { ...plain, timing }, drawDie };
}

export async function run(): Promise<void> {
  const example = loadOrFail(fileURLToPath(new URL('../../examples/datapath', import.meta.url)));
  const { program, model } = example.tests[1];
  const atSpeed = { circuit: example.circuit, tests: [new SimulatedTest(program, model, 0)] };
  const benches = [benchOf('datapath', atSpeed, (example.timing as Timing).delays)];
  if (hasCorpus()) {
    const { subject, delays } = atSpeedDesign('b14', 'transition', 1);
    benches.push(benchOf('b14', subject, delays));
  }
  printSlowPaths(benches, DIES);
  // Injecting a delay at every cell of a type takes too long in b14.
  printSlowTypes(benches[0], DIES);
}
