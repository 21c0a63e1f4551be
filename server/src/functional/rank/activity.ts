/** Which nets toggle in each slot of each stage, and which of a block's nets characterise it. */
import type { Circuit } from '../../design/circuit.ts';
import type { Stage } from '../../formats/stages.ts';
import { addLane } from '../../simulation/blocks/lanes.ts';
import type { CycleVisitor } from '../trace/replay.ts';
import { addOpenSlots, noOpenSlots, type OpenSlots } from '../trace/sensitisation.ts';
import { isWithin } from '../trace/spans.ts';

export interface StageActivity {
  cycles: number;
  /** For each slot, a bit for each net that toggled in it. */
  readonly slots: Int32Array[];
  readonly open: OpenSlots;
}

export interface Activity {
  /** By net, over the whole trace. */
  readonly toggles: Float64Array;
  /** Parallel to the stages. */
  readonly stages: readonly StageActivity[];
}

/** The activity fills in as `visit` is called. */
export function recordActivity(
  circuit: Circuit,
  stages: readonly Stage[],
  slotCycles: number,
): { readonly activity: Activity; readonly visit: CycleVisitor } {
  const { nets } = circuit;
  const toggles = new Float64Array(nets.count);
  const records = stages.map((): StageActivity => ({ cycles: 0, slots: [], open: noOpenSlots(circuit) }));
  const previous = new Uint8Array(nets.count);
  const toggled = new Int32Array((nets.count + 31) >> 5);
  const visit: CycleVisitor = (levels, moment) => {
    toggled.fill(0);
    for (let net = 0; net < nets.count; net++) {
      const level = levels[nets.node[net]];
      if ((level ^ previous[net]) === 1 && !moment.followsGap) {
        toggles[net]++;
        addLane(toggled, net);
      }
      previous[net] = level;
    }
    for (const [index, record] of records.entries()) {
      if (!isWithin(stages[index], moment)) continue;
      if (record.cycles++ % slotCycles === 0) record.slots.push(new Int32Array(toggled.length));
      const slot = record.slots[record.slots.length - 1];
      for (let word = 0; word < slot.length; word++) slot[word] |= toggled[word];
      addOpenSlots(circuit, levels, record.open);
    }
  };
  return { activity: { toggles, stages: records }, visit };
}

/** The busier nets: those above the cut that maximises the summed difference in toggles between its two sides. */
export function characteristicNets(nets: readonly number[], toggles: ArrayLike<number>): number[] {
  const sorted = nets.toSorted((a, b) => toggles[a] - toggles[b]);
  const total = sorted.reduce((count, net) => count + toggles[net], 0);
  let best = { cut: 0, separation: 0 };
  for (let cut = 1, below = 0; cut < sorted.length; cut++) {
    below += toggles[sorted[cut - 1]];
    const separation = cut * (total - below) - (sorted.length - cut) * below;
    if (separation > best.separation) best = { cut, separation };
  }
  return sorted.slice(best.cut);
}
