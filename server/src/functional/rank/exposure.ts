/**
 * Evidence on single nets. A failing stage supports "the defect is on a net that could reach what the stage
 * checks", and a passing one "it is not on such a net that also toggled". Under Dempster's rule the plausibilities of
 * a net multiply, so no sets have to be intersected.
 */
import type { Circuit } from '../../design/circuit.ts';
import { InputError, quoted } from '../../formats/problems.ts';
import type { Stage } from '../../formats/stages.ts';
import { didYouMean } from '../../formats/suggest.ts';
import { either, hasLane } from '../../simulation/blocks/lanes.ts';
import { nodesReaching, openInAny } from '../trace/sensitisation.ts';
import { functionalOutputs, netsNamed } from '../trace/structure.ts';
import type { StageActivity } from './activity.ts';

/** What remains plausible of a net that a stage speaks against. These are judgements, not fitted values. */
const DOUBT = {
  /** The stage failed, and the net could reach its checks only through what another stage left behind. */
  failedThroughOthers: 0.1,
  failedUnreached: 0.01,
  /** The stage passed, though the net reached its checks with both values, or with one. */
  passedToggling: 0.3,
  passedSteady: 0.7,
};

/** The nodes of what the stage checks; by default the outputs. Throws InputError. */
export function checkedNodes(circuit: Circuit, stage: Stage): number[] {
  const netsOf = (name: string): number[] => {
    const nets = netsNamed(circuit, name);
    if (nets.length > 0) return nets;
    const buses = circuit.ports.map((port) => port.name.replace(/\[\d+\]$/, ''));
    const message = `Stage ${quoted(stage.name)} checks ${quoted(name)}, but the design has no such port, net or bus.${didYouMean(name, buses)}`;
    throw new InputError(stage, message);
  };
  const nets = stage.checks.length > 0 ? stage.checks.flatMap(netsOf) : functionalOutputs(circuit);
  return nets.map((net) => circuit.nets.node[net]);
}

/** By net, scaled so that the highest is 1. `checks` and `activity` are parallel to `stages`. */
export function netPlausibility(
  circuit: Circuit,
  stages: readonly Stage[],
  checks: readonly (readonly number[])[],
  activity: readonly StageActivity[],
): Float64Array {
  const { nets } = circuit;
  const everOpen = openInAny(activity);
  const logs = new Float64Array(nets.count);
  for (const [index, { open, slots }] of activity.entries()) {
    const reaches = nodesReaching(circuit, open, checks[index]);
    const everReaches = nodesReaching(circuit, everOpen, checks[index]);
    const toggled = slots.reduce(either);
    for (const [net, node] of nets.node.entries()) {
      if (stages[index].hasFailed && !reaches[node])
        logs[net] += Math.log(everReaches[node] ? DOUBT.failedThroughOthers : DOUBT.failedUnreached);
      else if (!stages[index].hasFailed && reaches[node])
        logs[net] += Math.log(hasLane(toggled, net) ? DOUBT.passedToggling : DOUBT.passedSteady);
    }
  }
  const highest = logs.reduce((most, value) => Math.max(most, value), Number.NEGATIVE_INFINITY);
  return logs.map((value) => Math.exp(value - highest));
}
