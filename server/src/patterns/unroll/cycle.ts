/** One tester cycle on the symbolic circuit. */
import { FALSE, literalOf } from '../../design/logic.ts';
import type { Moment, PlannedDrive, PlannedStrobe } from './stepPlan.ts';
import type { Snapshot, SymbolicCircuit } from './symbolicCircuit.ts';

export interface CycleHooks {
  driven(drive: PlannedDrive): number;
  read(strobe: PlannedStrobe, literal: number): void;
}

export interface CycleResult {
  readonly end: Snapshot;
  /** What the cycle's first clock edge sampled; without a clock, the end. */
  readonly sample: Snapshot;
  /** Absent when no flip-flop was clocked. */
  readonly clocked?: { readonly timeNs: number; readonly edges: Int32Array };
}

export function readStrobe(machine: SymbolicCircuit, now: Snapshot, { readNodes }: PlannedStrobe): number {
  return readNodes.reduce(
    (parity, node) => machine.graph.xor(machine.evaluate(now, literalOf(node)), parity),
    FALSE,
  );
}

export function runCycle(
  machine: SymbolicCircuit,
  start: Snapshot,
  moments: readonly Moment[],
  keepsSites: boolean,
  hooks: CycleHooks,
): CycleResult {
  const { graph } = machine;
  let now = start;
  let sample: Snapshot | undefined;
  let clocked: CycleResult['clocked'];
  for (const { timeNs, strobes, drives } of moments) {
    if (strobes.length > 0 && now.keepsSites !== keepsSites) {
      now = machine.start(machine.statesOf(now), now.inputs, keepsSites);
    }
    for (const strobe of strobes) hooks.read(strobe, readStrobe(machine, now, strobe));
    const changes = drives.filter((drive) => now.inputs.get(drive.node) !== hooks.driven(drive));
    if (changes.length === 0 && now.keepsSites === keepsSites) continue;
    const inputs = new Map(now.inputs);
    for (const drive of changes) inputs.set(drive.node, hooks.driven(drive));
    const { snapshot, edges } = machine.advance(now, inputs, keepsSites);
    if (edges && clocked) {
      const earlier = clocked.edges;
      edges.forEach((edge, state) => {
        earlier[state] = graph.or(earlier[state], edge);
      });
    } else if (edges) {
      sample = now;
      clocked = { timeNs, edges };
    }
    now = snapshot;
  }
  return { end: now, sample: sample ?? now, clocked };
}
