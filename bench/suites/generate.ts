/** Test generation, grading and dictionaries on public designs. Times are CPU seconds, without loading. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { TesterProgram } from '../../server/src/patterns/program.ts';
import { writeStil } from '../../server/src/patterns/writeStil.ts';
import { buildDictionary, DICTIONARY_KINDS } from '../../server/src/testgen/dictionary/dictionary.ts';
import { encodeDictionary } from '../../server/src/testgen/dictionary/dictionaryFile.ts';
import { type GenerateOptions, generate } from '../../server/src/testgen/generate.ts';
import { gradeBySimulation } from '../../server/src/testgen/grade.ts';
import { generateSequence } from '../../server/src/testgen/sequential/generateSequence.ts';
import type { LoadedProject } from '../../server/src/workspace/project/loadProject.ts';
import { iscasScan } from '../designs.ts';
import { memoryBetween } from '../memoryDesign.ts';
import { corpusPath, hasCorpus, loadOrFail, printTable, scratchFolder, writeProject } from '../support.ts';

const COMBINATIONAL = ['c17', 'c432', 'c499', 'c880', 'c1355', 'c1908', 'c2670', 'c3540', 'c5315', 'c7552'];

const iscas = (name: string): LoadedProject =>
  loadOrFail(writeProject({ netlist: corpusPath(`iscas/${name}.bench`) }));

async function cpuTimed<T>(work: () => T | Promise<T>): Promise<[T, number]> {
  const start = process.cpuUsage();
  const value = await work();
  return [value, process.cpuUsage(start).user / 1e6];
}

/** The project with these patterns as its only test, written as STIL, read back and checked. */
function withOnly({ project }: LoadedProject, program: TesterProgram): LoadedProject {
  const patterns = join(scratchFolder(), 'generated.stil');
  writeFileSync(patterns, writeStil(program, 'benchmark'));
  const { netlist, libraries, settings } = project;
  const loaded = loadOrFail(
    writeProject({ ...settings, netlist: [...netlist], libraries: [...libraries], tests: [{ patterns }] }),
  );
  if (loaded.checks[0].mismatches + loaded.checks[0].unknowns > 0)
    throw new Error('The generated patterns do not pass check.');
  return loaded;
}

/** "Classes in file" is from grading the written patterns afresh. */
async function measureGeneration(
  title: string,
  cases: readonly (readonly [string, () => LoadedProject, GenerateOptions])[],
): Promise<void> {
  const rows = [];
  for (const [name, load, options] of cases) {
    const loaded = load();
    const [{ grade, detecting, program }, seconds] = await cpuTimed(() =>
      generate(loaded, name, { ...options, fresh: true }),
    );
    const { faults, redundant, abortedFaults, classes, abortedPairs, patterns } = grade;
    const inFile = gradeBySimulation(withOnly(loaded, program), options).classes;
    const share = ((100 * classes) / (faults - redundant)).toFixed(1);
    rows.push([
      name,
      faults,
      redundant,
      abortedFaults,
      classes,
      inFile,
      share,
      abortedPairs,
      detecting,
      patterns,
      seconds,
    ]);
  }
  printTable(
    [
      title,
      'faults',
      'redundant',
      'aborted',
      'classes',
      'classes in file',
      '% of testable',
      'aborted pairs',
      'detecting',
      'patterns',
      's',
    ],
    rows,
  );
}

async function measureSequences(): Promise<void> {
  const rows = [];
  for (const name of ['s27', 's1488']) {
    const loaded = iscas(name);
    const [{ grade, program }, seconds] = await cpuTimed(() => generateSequence(loaded.circuit, name));
    withOnly(loaded, program);
    const { faults, detected, redundant, pairs, distinguishedPairs, indistinguishablePairs, abortedPairs } =
      grade;
    const resolved = (100 * (1 - abortedPairs / pairs)).toFixed(1);
    rows.push([
      name,
      faults,
      detected,
      redundant,
      pairs,
      distinguishedPairs,
      indistinguishablePairs,
      abortedPairs,
      resolved,
      grade.patterns,
      seconds,
    ]);
  }
  printTable(
    [
      'No scan',
      'faults',
      'detected',
      'undetectable',
      'pairs',
      'distinguished',
      'indistinguishable',
      'aborted',
      '% resolved',
      'cycles',
      's',
    ],
    rows,
  );
}

async function measureMemory(): Promise<void> {
  const loaded = loadOrFail(memoryBetween('c1908', 8, 8));
  const [{ grade, program }, seconds] = await cpuTimed(() =>
    generate(loaded, 'memory', { detectOnly: true }),
  );
  withOnly(loaded, program);
  const row = [
    'c1908, 8×8, c1908',
    grade.faults,
    grade.detected,
    grade.redundant,
    grade.abortedFaults,
    grade.patterns,
    program.cycles,
    seconds,
  ];
  printTable(
    ['Through a memory', 'faults', 'detected', 'untestable', 'aborted', 'patterns', 'cycles', 's'],
    [row],
  );
}

async function measureDictionaries(): Promise<void> {
  const blank = iscas('s953');
  const loaded = withOnly(
    blank,
    (await generate(blank, 's953', { detections: 10, detectOnly: true })).program,
  );
  const rows = [];
  for (const kind of DICTIONARY_KINDS) {
    const [dictionary, seconds] = await cpuTimed(() => buildDictionary(loaded, kind, 'stuck-at'));
    if (dictionary)
      rows.push([
        kind,
        dictionary.entries.length,
        encodeDictionary(dictionary).length,
        dictionary.unresolvedPairs,
        seconds,
      ]);
  }
  printTable(['s953, ten detections', 'patterns', 'bytes', 'unresolved pairs', 's'], rows);
}

/** First, so that nothing has warmed the compiler. */
function measureGrading(): void {
  const loaded = loadOrFail(writeProject(iscasScan('s38417')));
  const rows = ['first', 'second'].map((run) => {
    const start = performance.now();
    const { patterns, faults, detected, classes } = gradeBySimulation(loaded);
    return [run, patterns, faults, detected, classes, (performance.now() - start) / 1000];
  });
  printTable(['Grading s38417, run', 'patterns', 'faults', 'detected', 'classes', 'wall s'], rows);
}

export async function run(): Promise<void> {
  if (!hasCorpus()) return;
  measureGrading();
  await measureGeneration(
    'Stuck-at',
    COMBINATIONAL.map((name) => [name, () => iscas(name), {}]),
  );
  await measureGeneration('Transition', [['c432', () => iscas('c432'), { model: 'transition' }]]);
  await measureDictionaries();
  await measureSequences();
  await measureMemory();
}
