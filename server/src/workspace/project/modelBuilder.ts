/** Builds a project's circuit and unrolls its tests, or takes them from the cache. */
import { readFileSync } from 'node:fs';
import { buildCircuit, flattenDesign } from '../../design/buildCircuit.ts';
import type { Circuit } from '../../design/circuit.ts';
import { hasError, ProblemList } from '../../formats/problems.ts';
import type { OpenInclude } from '../../formats/source.ts';
import { buildTestModel } from '../../patterns/buildModel.ts';
import type { TestModel } from '../../patterns/model.ts';
import { throughCompactor } from '../../patterns/outerCompactor.ts';
import type { TesterProgram } from '../../patterns/program.ts';
import { readProgram } from '../../patterns/readProgram.ts';
import type { Outcome, Problem } from '../../protocol/problem.ts';
import { SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import { confirmedCells } from '../../simulation/goodCircuit/confirmCells.ts';
import { withExpectedValues } from '../../simulation/goodCircuit/expectedValues.ts';
import { Cache, type CacheKey, type Deferral } from '../cache/cache.ts';
import { readSource } from '../io/files.ts';
import { circuitFor } from './assumedChain.ts';
import { openDesign } from './designSources.ts';
import { simulationsOf } from './patternSamples.ts';
import type { Project } from './project.ts';
import type { Includes } from './provenance.ts';
import { scanDataOf, withoutScanData, withScanData } from './scanData.ts';

export interface BuiltTest {
  readonly program: TesterProgram;
  readonly model: TestModel;
  /** Whether the file gives the expected values, rather than the simulation. */
  readonly isProof: boolean;
}

/**
 * In the bundle, this file holds the builders or imports them by names that carry their hashes, so its text is
 * their version. From source it does not, so nothing outlives the process.
 */
function versionOfCode(): string {
  return import.meta.url.endsWith('.ts')
    ? `${performance.timeOrigin}`
    : readFileSync(new URL(import.meta.url), 'utf8');
}

type TestOutcome = Outcome<BuiltTest | undefined>;

const SCAN_DATA: Deferral<TestOutcome> = {
  split: ({ value, problems }) => ({
    kept: { value: value && { ...value, program: withoutScanData(value.program) }, problems },
    parts: value ? scanDataOf(value.program) : [],
  }),
  join: ({ value, problems }, part) => ({
    value: value && { ...value, program: withScanData(value.program, part) },
    problems,
  }),
};

export class ModelBuilder {
  private readonly designCache = new Cache();
  private readonly testCache = new Cache();
  private readonly key: CacheKey;

  constructor(private readonly project: Project) {
    const { top, defines, blackBoxes, memories } = project.settings;
    this.key = {
      files: [...project.netlist, ...project.libraries],
      settings: [versionOfCode(), project.netlist.length, top, defines, blackBoxes, memories],
    };
  }

  /** Of all that has been built so far. */
  get includes(): Includes {
    return { design: [...this.designCache.included], patterns: [...this.testCache.included] };
  }

  circuit(): Outcome<Circuit | undefined> {
    const { value, problems } = this.designCache.get(
      this.key,
      (openInclude): Outcome<Circuit | undefined> => {
        const opened = openDesign(this.project, openInclude);
        return opened.value ? buildCircuit(opened.value) : { value: undefined, problems: opened.problems };
      },
    );
    const isOfLibraries = ({ remedy }: Problem): boolean =>
      remedy?.kind === 'pick-file' && remedy.role === 'libraries';
    const { libraries } = this.project.keyLocations;
    return {
      value,
      problems: problems.map((problem) => (isOfLibraries(problem) ? { ...problem, ...libraries } : problem)),
    };
  }

  /** The names of the inferred cells that these of the project's programs, which include those files, confirm. */
  confirmedCells(programs: readonly TesterProgram[], included: readonly string[]): string[] {
    const { compactor } = this.project.settings;
    const files = [...this.key.files, ...programs.map(({ file }) => file), ...included];
    const settings = ['confirmed', this.key.settings, compactor];
    return this.designCache.get({ files, settings }, (openInclude) => {
      const sources = programs.length > 0 ? openDesign(this.project, openInclude).value : undefined;
      const flat = sources && flattenDesign(sources, new ProblemList());
      return flat ? confirmedCells(flat, simulationsOf(programs, compactor)) : [];
    });
  }

  test(circuit: Circuit, patterns: string): TestOutcome {
    // The size of the logic tells a circuit with an assumed chain from the one that was read.
    const settings = [this.key.settings, this.project.settings.compactor, circuit.logic.length];
    return this.testCache.get(
      { files: [...this.key.files, patterns], settings },
      (openInclude) => this.buildTest(circuit, patterns, openInclude),
      SCAN_DATA,
    );
  }

  private buildTest(given: Circuit, patterns: string, openInclude: OpenInclude): TestOutcome {
    const { compactor = {} } = this.project.settings;
    const source = readSource(patterns);
    const read = source.value ? readProgram(source.value, { openInclude, circuit: given }) : source;
    if (!read.value || !('steps' in read.value)) return { value: undefined, problems: read.problems };
    const circuit = circuitFor(given, read.value);
    let program = throughCompactor(read.value, compactor);
    let built = buildTestModel(circuit, program, { compactor });
    if (program.lacksExpectedValues && !hasError(built.problems)) {
      program = withExpectedValues(new SimulatedTest(program, built.value, 0));
      built = buildTestModel(circuit, program, { compactor });
    }
    const problems = [...read.problems, ...built.problems];
    return {
      value: hasError(problems)
        ? undefined
        : { program, model: built.value, isProof: !read.value.lacksExpectedValues },
      problems,
    };
  }
}
