/** Builds a project's circuit and unrolls its tests, or takes them from the cache. */
import { readFileSync } from 'node:fs';
import { ASSUMED_SCAN, withAssumedScan } from '../../design/assumedScan.ts';
import { buildCircuit } from '../../design/buildCircuit.ts';
import type { Circuit } from '../../design/circuit.ts';
import { hasError } from '../../formats/problems.ts';
import type { OpenInclude, SourceFile } from '../../formats/source.ts';
import { buildTestModel } from '../../patterns/buildModel.ts';
import type { TestModel } from '../../patterns/model.ts';
import { throughCompactor } from '../../patterns/outerCompactor.ts';
import type { Step, Stream, TesterProgram } from '../../patterns/program.ts';
import { readProgram } from '../../patterns/readProgram.ts';
import type { Outcome } from '../../protocol/problem.ts';
import { SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import { withExpectedValues } from '../../simulation/goodCircuit/expectedValues.ts';
import { Cache, type CacheKey, type Deferral } from '../cache/cache.ts';
import { readSource } from '../io/files.ts';
import type { Project } from './project.ts';
import type { Includes } from './provenance.ts';

export interface BuiltTest {
  readonly program: TesterProgram;
  readonly model: TestModel;
}

/** Patterns for a netlist without scan may ask for a chain to be assumed. */
export function circuitFor(circuit: Circuit, { signals }: TesterProgram): Circuit {
  return signals.some(({ name }) => name === ASSUMED_SCAN.enable) ? withAssumedScan(circuit) : circuit;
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

function withSteps(
  { value, problems }: TestOutcome,
  change: (step: Step, index: number) => Step,
): TestOutcome {
  return {
    value: value && { ...value, program: { ...value.program, steps: value.program.steps.map(change) } },
    problems,
  };
}

/** Scan data is most of a test. The model has it packed, and a log needs only that of the patterns that fail. */
const SCAN_DATA: Deferral<TestOutcome> = {
  split: (outcome) => ({
    kept: withSteps(outcome, (step) => ({ ...step, streams: [] })),
    parts: outcome.value?.program.steps.map(({ streams }) => streams) ?? [],
  }),
  join: (kept, part) =>
    withSteps(kept, (step, index) => {
      let streams: readonly Stream[] | undefined;
      return {
        ...step,
        get streams() {
          streams ??= part(index) as Stream[];
          return streams;
        },
      };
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
    return this.designCache.get(this.key, (openInclude) => {
      const [netlists, libraries] = [this.project.netlist, this.project.libraries].map((paths) =>
        paths.map(readSource),
      );
      const problems = [...netlists, ...libraries].flatMap((outcome) => outcome.problems);
      if (hasError(problems)) return { value: undefined, problems };
      const sources = (outcomes: typeof netlists): SourceFile[] =>
        outcomes.map((outcome) => outcome.value as SourceFile);
      const { top, defines, blackBoxes, memories } = this.project.settings;
      return buildCircuit({
        netlists: sources(netlists),
        libraries: sources(libraries),
        top,
        defines,
        blackBoxes,
        memories,
        openInclude,
      });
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
    return { value: hasError(problems) ? undefined : { program, model: built.value }, problems };
  }
}
