/** Closes the loop with simulated dies: diagnose, refine, test the die with the new patterns, diagnose again. */

import { randomDefect } from '../../server/src/defects/random.ts';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { defectText } from '../../server/src/defects/text.ts';
import { type Diagnosis, diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { Random } from '../../server/src/formats/random.ts';
import { sourceFromText } from '../../server/src/formats/source.ts';
import { buildTestModel } from '../../server/src/patterns/buildModel.ts';
import type { TesterProgram } from '../../server/src/patterns/program.ts';
import { readProgram } from '../../server/src/patterns/readProgram.ts';
import { writeStil } from '../../server/src/patterns/writeStil.ts';
import { SimulatedTest } from '../../server/src/simulation/blocks/simulatedTest.ts';
import type { Defect } from '../../server/src/simulation/defect.ts';
import type { Subject } from '../../server/src/simulation/subject.ts';
import { refine } from '../../server/src/testgen/refine/refine.ts';
import { openInclude } from '../../server/src/workspace/io/files.ts';
import { iscasScan, itcScan } from '../designs.ts';
import { dieWith } from '../figures.ts';
import { hasCorpus, loadOrFail, mean, printTable, writeProject } from '../support.ts';

const ROUNDS = 3;
const PATTERNS_LOGGED = 1;
const DIES = Number(process.env.FAULTLINE_BENCH_DIES ?? 20);

interface Loop {
  /** Suspects, with each set of equivalent ones counted once. */
  readonly before: number;
  readonly after: number;
  readonly rounds: number;
  readonly patterns: number;
  /** The share of the injected defects that are still listed. */
  readonly kept: number;
}

function withTest(subject: Subject, generated: TesterProgram): Subject {
  const program = readProgram(sourceFromText(generated.file, writeStil(generated, 'benchmark')), {
    openInclude,
  }).value as TesterProgram;
  const test = new SimulatedTest(
    program,
    buildTestModel(subject.circuit, program).value,
    subject.tests.length,
  );
  return { ...subject, tests: [...subject.tests, test] };
}

function isListed(subject: Subject, { report, tied }: Diagnosis, defect: Defect): boolean {
  if (defect.kind === 'chain') {
    const sites = report.defects.flatMap(({ candidates }) =>
      candidates.flatMap((candidate) => candidate.sites),
    );
    return sites.some(({ chain, cell }) => chain === defect.chain && cell === defect.cell);
  }
  const netsOf = (suspect: Defect): string =>
    suspect.kind === 'bridge'
      ? `${suspect.nets.toSorted()}`
      : 'site' in suspect
        ? `${suspect.site.net}`
        : defectText(subject, suspect);
  return tied.flat(2).some((suspect) => netsOf(suspect) === netsOf(defect));
}

/** The first test's log stops at the cycle `cutAt`. */
async function closeLoop(start: Subject, defects: readonly Defect[], cutAt: number): Promise<Loop> {
  let [subject, before, patterns] = [start, 0, 0];
  for (let rounds = 0; ; rounds++) {
    const results = subject.tests.map(({ index, program }) => {
      const end = index === 0 ? cutAt : program.cycles;
      const [result] = dieWith(
        predictFailures(subject, defects, index).filter(({ cycle }) => cycle < end),
        index,
      ).results;
      return {
        ...result,
        unrecorded: end < program.cycles ? [{ firstCycle: end, endCycle: program.cycles }] : [],
      };
    });
    const die = { ...dieWith([]), results };
    const diagnosis = diagnoseDie(subject, die);
    const refinement = await refine(subject, die, diagnosis, `round-${rounds + 1}.stil`);
    const after = refinement.defects.reduce((sum, { classes }) => sum + classes, 0);
    if (rounds === 0) before = after;
    if (rounds === ROUNDS || refinement.program.patterns.length === 0) {
      return {
        before,
        after,
        rounds,
        patterns,
        kept: mean(defects.map((defect) => Number(isListed(subject, diagnosis, defect)))),
      };
    }
    patterns += refinement.program.patterns.length;
    subject = withTest(subject, refinement.program);
  }
}

async function measure(
  subject: Subject,
  draw: (random: Random) => Defect[],
  cutAt = Number.POSITIVE_INFINITY,
): Promise<Loop[]> {
  const random = new Random(1);
  const loops: Loop[] = [];
  while (loops.length < DIES) loops.push(await closeLoop(subject, draw(random), cutAt));
  return loops;
}

const figuresOf = (loops: readonly Loop[]): number[] => [
  loops.length,
  ...(['before', 'after', 'rounds', 'patterns', 'kept'] as const).map((key) =>
    mean(loops.map((loop) => loop[key])),
  ),
];
const FIGURES = ['dies', 'before', 'after', 'rounds', 'patterns', 'true sites kept'];

async function measureLogic(): Promise<void> {
  const cases = [
    ['s38584, 4 stuck-at', iscasScan('s38584'), 'stuck-at', 4],
    ['s9234, 1 stuck-at', iscasScan('s9234'), 'stuck-at', 1],
    ['s9234, 1 bridge', iscasScan('s9234'), 'bridge', 1],
    ['b14, 1 transition', itcScan('b14', 'transition'), 'transition', 1],
  ] as const;
  const rows = [];
  for (const [name, settings, kind, count] of cases) {
    const subject = loadOrFail(writeProject(settings));
    const draw = (random: Random): Defect[] =>
      Array.from({ length: count }, () => randomDefect(subject, 0, kind as string, random) as Defect);
    rows.push([name, ...figuresOf(await measure(subject, draw))]);
  }
  printTable(['Classes of suspects', ...FIGURES], rows);
}

/** With whole logs the production patterns nearly always find the cell, so here the first log is cut off. */
async function measureChains(): Promise<void> {
  const rows = [];
  for (const name of ['s5378', 's9234']) {
    const subject = loadOrFail(writeProject(iscasScan(name)));
    const { steps, patterns } = subject.tests[0].program;
    const lastLogged = steps[patterns[PATTERNS_LOGGED].ownStep].firstCycle;
    const draw = (random: Random): Defect[] => [randomDefect(subject, 0, 'chain', random) as Defect];
    const wide = (await measure(subject, draw, lastLogged)).filter(({ before }) => before > 3);
    rows.push([name, ...figuresOf(wide), mean(wide.map(({ after }) => Number(after <= 3)))]);
  }
  printTable(['Chain ranges over 3 cells', ...FIGURES, 'down to 3'], rows);
}

export async function run(): Promise<void> {
  if (!hasCorpus()) return;
  await measureLogic();
  await measureChains();
}
