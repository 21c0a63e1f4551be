/** Simulates the patterns with some cells given other functions, to see which functions the expected values allow. */
import { circuitOf } from '../../design/buildCircuit.ts';
import type { CellTemplate } from '../../design/cells/template.ts';
import type { Circuit } from '../../design/circuit.ts';
import type { FlatNetlist } from '../../design/elaborate/flatNetlist.ts';
import { ProblemList } from '../../formats/problems.ts';
import type { SimulatedTest } from '../blocks/simulatedTest.ts';
import type { TrialSimulation } from './trialSimulation.ts';
import { verify } from './verify.ts';

/** Each gives one pattern file, or a sample of it, simulated on the circuit. */
export type Simulations = readonly TrialSimulation[];

export interface Misses {
  readonly wrong: number;
  readonly unknown: number;
}

/** Instances simulated in all. A design of any size still gets the least number of trials. */
const BUDGET = 6_000_000;
const LEAST_TRIALS = 40;

export function missesOf(test: SimulatedTest | undefined): Misses {
  if (!test) return { wrong: Number.POSITIVE_INFINITY, unknown: 0 };
  const { contradicted, check } = verify(test);
  return { wrong: contradicted, unknown: check.unknowns };
}

export class CellTrials {
  private trialsLeft: number;

  constructor(
    readonly flat: FlatNetlist,
    readonly simulations: Simulations,
  ) {
    this.trialsLeft = Math.max(LEAST_TRIALS, BUDGET / flat.instances.template.length);
  }

  get isSpent(): boolean {
    return this.trialsLeft <= 0;
  }

  /** `cells` are indexes into the netlist's templates, whose pins the template must have. */
  adopt(cells: readonly number[], template: CellTemplate): void {
    for (const cell of cells) this.flat.templates[cell] = template;
  }

  /** With the functions that are adopted, or with `template` for `cells`. */
  circuit(cells: readonly number[] = [], template?: CellTemplate): Circuit {
    const { templates } = this.flat;
    const adopted = [...templates];
    if (template) this.adopt(cells, template);
    const circuit = circuitOf(this.flat, new ProblemList());
    Object.assign(templates, adopted);
    return circuit;
  }

  missesIn(test: number, circuit: Circuit): Misses {
    this.trialsLeft--;
    return missesOf(this.simulations[test](circuit));
  }

  misses(tests: readonly number[], circuit: Circuit): Misses {
    const byTest = tests.map((test) => this.missesIn(test, circuit));
    return {
      wrong: byTest.reduce((sum, { wrong }) => sum + wrong, 0),
      unknown: byTest.reduce((sum, { unknown }) => sum + unknown, 0),
    };
  }
}
