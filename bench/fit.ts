/**
 * Fits the parameters of the probability model on dies of the example designs, and writes them to fitted.json.
 * No design of the trials or of the benchmarks takes part.
 */

import { writeFileSync } from 'node:fs';
import { injectInto } from '../server/src/defects/inject.ts';
import { MODELS } from '../server/src/defects/registry.ts';
import { diagnoseDie } from '../server/src/diagnosis/diagnose.ts';
import { DieEvidence } from '../server/src/diagnosis/evidence/dieEvidence.ts';
import { type FittedParameters, KIND_SHARES } from '../server/src/diagnosis/parameters.ts';
import { wrongBits } from '../server/src/diagnosis/posterior.ts';
import { search } from '../server/src/diagnosis/search/search.ts';
import { Random } from '../server/src/formats/random.ts';
import type { Die } from '../server/src/patterns/die.ts';
import type { Defect } from '../server/src/simulation/defect.ts';
import type { Subject } from '../server/src/simulation/subject.ts';
import { isRightAbout } from './figures.ts';
import { drawDie, loadOwnDesign } from './ownDies.ts';
import { printTable } from './support.ts';

/** The lot that is fitted to is a judgement: ten dies in this mix, of which one in twenty meets a noisy tester. */
const MIX = [
  ...['stuck-at', 'stuck-at', 'stuck-at', 'intermittent'],
  ...['bridge', 'near-bridge', 'resistive-bridge', 'open', 'cell', 'cell'],
];
const NOISY_DIES = 0.05;
const DESIGNS = ['datapath', 'compressed'];
const DIES_PER_DESIGN = 200;
const ROUNDS = 2;
/** A candidate this likely before mimicry is allowed for is one that the models take for certain. */
const CERTAIN = 0.99;

const FITTED_KINDS = ['intermittent', 'bridge', 'open', 'cell'] as const;

interface KnownDie {
  readonly subject: Subject;
  readonly defect: Defect;
  readonly die: Die;
}

const kindOf = (defect: Defect): string =>
  defect.kind === 'stuck-at' && defect.only ? 'intermittent' : defect.kind;

function drawLot(): KnownDie[] {
  const random = new Random(1);
  return DESIGNS.flatMap((name) => {
    // Without delays, as the shares of the timing kinds are not fitted.
    const { circuit, tests } = loadOwnDesign(name);
    const subject = { circuit, tests };
    return Array.from({ length: DIES_PER_DESIGN }, (_, index) => {
      const recipe = { kind: MIX[index % MIX.length], isNoisy: random.chance(NOISY_DIES) };
      return { subject, ...drawDie(subject, recipe, random) };
    });
  });
}

/** How many defects of each kind the posterior expects in the lot, and how many of its dies it takes for noisy. */
function expectedIn(
  lot: readonly KnownDie[],
  parameters: FittedParameters,
): { byKind: Map<string, number>; noisy: number } {
  const byKind = new Map<string, number>();
  let noisy = 0;
  for (const { subject, die } of lot) {
    const evidence = new DieEvidence({ ...subject, parameters }, die, injectInto);
    const { explanation, misfit } = search(evidence, MODELS);
    for (const { rivals } of explanation) {
      const chances = evidence.posterior.probabilities(rivals.map(({ score }) => score));
      for (const [index, { defect }] of rivals.entries())
        byKind.set(kindOf(defect), (byKind.get(kindOf(defect)) ?? 0) + chances[index]);
    }
    noisy += Math.sign(wrongBits(misfit));
    evidence.close();
  }
  return { byKind, noisy };
}

/** Scales each kind's share until it is expected as often as it occurs, which maximises the likelihood of the true kinds. */
function improved(lot: readonly KnownDie[], parameters: FittedParameters): FittedParameters {
  const { byKind, noisy } = expectedIn(lot, parameters);
  const shortfall = (kind: string): number =>
    lot.filter(({ defect }) => kindOf(defect) === kind).length / (byKind.get(kind) as number);
  const shares = FITTED_KINDS.map((kind) => [
    kind,
    (parameters[kind] * shortfall(kind)) / shortfall('stuck-at'),
  ]);
  return { ...parameters, ...Object.fromEntries(shares), noisyDies: noisy / lot.length };
}

/** Of candidates that the models take for certain, the share that is wrong, by Laplace's rule. */
function mimicryIn(lot: readonly KnownDie[], parameters: FittedParameters): number {
  const verdicts = lot.flatMap(({ subject, defect, die }) =>
    diagnoseDie({ ...subject, parameters: { ...parameters, mimicry: 0 } }, die)
      .report.defects.flatMap(({ candidates }) => candidates)
      .filter(({ probability }) => probability >= CERTAIN)
      .map((candidate) => isRightAbout(subject, candidate, [defect])),
  );
  return (verdicts.filter((isRight) => !isRight).length + 1) / (verdicts.length + 2);
}

const lot = drawLot();
const shareInMix = (kind: string): number =>
  (KIND_SHARES.stuckAt * MIX.filter((drawn) => drawn.endsWith(kind)).length) /
  MIX.filter((drawn) => drawn === 'stuck-at').length;
const rounds: FittedParameters[] = [
  {
    intermittent: shareInMix('intermittent'),
    bridge: shareInMix('bridge'),
    open: shareInMix('open'),
    cell: shareInMix('cell'),
    noisyDies: NOISY_DIES,
    mimicry: 0,
  },
];
while (rounds.length <= ROUNDS) rounds.push(improved(lot, rounds[rounds.length - 1]));
const fitted = { ...rounds[ROUNDS], mimicry: mimicryIn(lot, rounds[ROUNDS]) };
printTable(
  Object.keys(fitted),
  [...rounds.slice(0, -1), fitted].map((round) => Object.values(round)),
);

const twoDigits = (_key: string, value: unknown): unknown =>
  typeof value === 'number' ? Number(value.toPrecision(2)) : value;
writeFileSync(
  new URL('../server/src/diagnosis/fitted.json', import.meta.url),
  `${JSON.stringify(fitted, twoDigits, 2)}\n`,
);
