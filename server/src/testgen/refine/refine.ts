/** From a die's diagnosis to the test that narrows it. */

import { defectText } from '../../defects/text.ts';
import type { Diagnosis } from '../../diagnosis/diagnose.ts';
import type { Die } from '../../patterns/die.ts';
import type { TesterProgram } from '../../patterns/program.ts';
import type { Defect } from '../../simulation/defect.ts';
import { type Control, mayContinue, type Steps, unlessCancelled } from '../control.ts';
import { type Design, type Protocol, protocolOf } from '../protocol/protocol.ts';
import { programOf } from '../protocol/testBench.ts';
import { pairOf, Refiner } from './refiner.ts';
import type { Suspect, SuspectPair } from './suspects.ts';

export interface RefineOptions extends Control {
  /** An index into the report's defects; by default all of them. */
  readonly defect?: number;
  readonly conflicts?: number;
}

/** Suspects are named as `inject` takes them. */
export interface RefinedDefect {
  /** From 1, as in the report. */
  readonly defect: number;
  readonly suspects: number;
  /** How many are left when each set of equivalent ones counts once. */
  readonly classes: number;
  /** Sets that no pattern of this protocol can ever separate. */
  readonly equivalent: readonly (readonly string[])[];
  readonly separatedPairs: number;
  /** Pairs for which neither a pattern nor a proof was found. */
  readonly gaveUp: readonly (readonly string[])[];
}

export interface Refinement {
  readonly program: TesterProgram;
  /** The test whose protocol it follows. */
  readonly test: number;
  readonly defects: readonly RefinedDefect[];
}

/** Beyond this many for one defect, the least likely wait for a later round. */
const MOST_SUSPECTS = 200;

/** The test that the die failed most is the one whose timing is known to expose its defects. */
const worstTest = ({ results }: Die): number =>
  results.reduce((worst, result) => (result.failures.length > worst.failures.length ? result : worst)).test;

/** By reported defect, likeliest first. */
export const suspectsOf = ({ tied }: Diagnosis): Required<Suspect>[][] =>
  tied.map((candidates, owner) =>
    candidates
      .flat()
      .slice(0, MOST_SUSPECTS)
      .map((defect) => ({ defect, owner })),
  );

/** Throws UnsupportedError when new patterns cannot follow the protocol of the die's test. */
export function refinerFor(
  design: Design,
  die: Die,
  suspects: readonly (readonly Suspect[])[],
  conflicts?: number,
): { refiner: Refiner; protocol: Protocol; test: number } {
  const test = worstTest(die);
  const protocol = protocolOf(design, test);
  return { refiner: new Refiner(protocol, suspects, conflicts), protocol, test };
}

export async function refine(
  design: Design,
  die: Die,
  diagnosis: Diagnosis,
  file: string,
  options: RefineOptions = {},
): Promise<Refinement> {
  const suspects = suspectsOf(diagnosis);
  const { refiner, protocol, test } = refinerFor(design, die, suspects, options.conflicts);
  const owners = [...suspects.keys()].filter((owner) => (options.defect ?? owner) === owner);
  const plans = [];
  for (const owner of owners) {
    const classes = await equivalenceClasses(refiner, suspects[owner], options);
    plans.push({ owner, classes, pairs: pairsAmong(classes.map(([first]) => first)) });
  }
  // Among several defects, each suspect is also asked on its own whether it is there at all.
  const presence =
    suspects.length > 1
      ? plans.flatMap(({ owner, classes }) => classes.map(([first]) => pairOf({ owner }, first)))
      : [];
  const patterns = await refiner.separate([...plans.flatMap(({ pairs }) => pairs), ...presence], options);

  const names = (list: readonly Suspect[]): string[] =>
    list.map(({ defect }) => defectText(design, defect as Defect));
  const defects = plans.map(
    ({ owner, classes, pairs }): RefinedDefect => ({
      defect: owner + 1,
      suspects: suspects[owner].length,
      classes: classes.length,
      equivalent: classes.filter((members) => members.length > 1).map(names),
      separatedPairs: pairs.filter(({ isSeparated }) => isSeparated).length,
      gaveUp: pairs.filter(({ isSeparated }) => !isSeparated).map((pair) => names(pair.suspects)),
    }),
  );
  const isUseful =
    defects.some(({ separatedPairs }) => separatedPairs > 0) || diagnosis.report.verdict !== 'explained';
  return { program: programOf(protocol.preamble, isUseful ? patterns : [], file), test, defects };
}

async function equivalenceClasses(
  refiner: Refiner,
  suspects: readonly Required<Suspect>[],
  control: Control,
): Promise<Suspect[][]> {
  const classes: Required<Suspect>[][] = [];
  for (const [done, suspect] of suspects.entries()) {
    const isOn = await mayContinue(control, 'Proving suspects equivalent', done, suspects.length);
    const own = isOn ? await unlessCancelled(control, classOf(refiner, suspect, classes)) : undefined;
    if (own) own.push(suspect);
    else classes.push([suspect]);
  }
  return classes;
}

function* classOf(
  refiner: Refiner,
  { defect }: Required<Suspect>,
  classes: readonly Required<Suspect>[][],
): Steps<Suspect[] | undefined> {
  for (const members of classes.toReversed()) {
    if (yield* refiner.areEquivalent(members[0].defect, defect)) return members;
    yield;
  }
  return undefined;
}

/** Neighbours first: what separates them usually separates the distant pairs too. */
function pairsAmong(suspects: readonly Suspect[]): SuspectPair[] {
  return suspects.flatMap((_, distance) =>
    distance === 0 ? [] : suspects.slice(distance).map((second, index) => pairOf(suspects[index], second)),
  );
}
