/** Chooses stored bits to wire to new outputs: those that hold the most faults which no test shows at its outputs. */
import type { Circuit } from '../../design/circuit.ts';
import { nodeCount } from '../../design/logic.ts';
import { instanceLocation } from '../../design/lookup.ts';
import { Random } from '../../formats/random.ts';
import type { Location } from '../../protocol/problem.ts';
import { bitCount, either, type Lanes, without } from '../../simulation/blocks/lanes.ts';
import { listFaults } from '../../testgen/faultList.ts';
import type { CycleVisitor } from '../trace/replay.ts';
import { FaultyMachines, type Sightings, type StuckFault } from './faultyMachines.ts';
import { stateName } from './registers.ts';

export interface ProposedPoints {
  /** `gain` is the share of the faults that a point adds to the outputs and the points before it. */
  readonly observationPoints: readonly {
    readonly net: string;
    readonly gain: number;
    readonly location: Location;
  }[];
  /** What the points were chosen on. Absent when none was asked for. */
  readonly faultSample?: { readonly faults: number; readonly detected: number; readonly cycles: number };
}

const MOST_FAULTS = 4096;
/** Nodes times faults: a large design gets a smaller sample. */
const MOST_BITS = 2 ** 30;
/** Of a longer trace, only the beginning is simulated. */
const WORK_PER_TRACE = 2e8;

const countOf = (lanes: Lanes): number => lanes.reduce((count, word) => count + bitCount(word), 0);

/** Greedily. Each comes with the number of faults that it adds. */
export function chooseObservedBits(
  { atOutputs, inStates }: Sightings,
  count: number,
): { state: number; faults: number }[] {
  const chosen: { state: number; faults: number }[] = [];
  for (let seen = atOutputs; chosen.length < count; ) {
    const gains = inStates.map((lanes) => countOf(without(lanes, seen)));
    const faults = gains.reduce((most, gain) => Math.max(most, gain), 0);
    if (faults === 0) break;
    const state = gains.indexOf(faults);
    chosen.push({ state, faults });
    seen = either(seen, inStates[state]);
  }
  return chosen;
}

function sampleFaults(circuit: Circuit): StuckFault[] {
  const { node, slots, value } = listFaults(circuit, 'stuck-at');
  const size = Math.min(MOST_FAULTS, Math.ceil(MOST_BITS / nodeCount(circuit.logic)));
  const sample = new Random(1).shuffled([...node.keys()]).slice(0, size);
  return sample.map((fault) => ({ node: node[fault], slots: slots[fault], value: value[fault] }));
}

/** Follows every trace, and then proposes. */
export class PointChooser {
  private readonly faults: readonly StuckFault[];
  private readonly machines: FaultyMachines;
  private cycles = 0;

  /** `outputs` are the nets that the tests observe. */
  constructor(
    private readonly circuit: Circuit,
    outputs: readonly number[],
  ) {
    this.faults = sampleFaults(circuit);
    this.machines = new FaultyMachines(circuit, this.faults, outputs);
  }

  nextTrace(): CycleVisitor {
    const limit = this.machines.work + WORK_PER_TRACE;
    return (levels, { followsGap }) => {
      if (this.machines.work > limit) return;
      this.machines.step(levels, followsGap);
      this.cycles++;
    };
  }

  propose(count: number): ProposedPoints {
    const { circuit, machines, cycles } = this;
    return {
      observationPoints: chooseObservedBits(machines, count).map(({ state, faults }) => ({
        net: stateName(circuit, state),
        gain: faults / this.faults.length,
        location: instanceLocation(circuit, circuit.states.instance[state]),
      })),
      faultSample: { faults: this.faults.length, detected: countOf(machines.atOutputs), cycles },
    };
  }
}
