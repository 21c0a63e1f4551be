/** A short between two nets, as forces that follow the simulator's present values. */

import type { BlockSimulator, Force } from '../../simulation/blocks/blockSimulator.ts';
import { hasLane, type Lanes, without } from '../../simulation/blocks/lanes.ts';
import { copiesOf } from '../../simulation/blocks/sites.ts';
import { strengthOf, vote } from '../../simulation/blocks/voting.ts';
import type { Bridge } from '../../simulation/defect.ts';
import type { Subject } from '../../simulation/subject.ts';
import { lanesIn, misreadForces } from '../common/siteForces.ts';

/** Copies of the two nets are paired from the last cycle back; a net that does not change has one for all. */
export function bridgeForces(subject: Subject, bridge: Bridge, simulator: BlockSimulator): Force[] {
  if (bridge.misreads) return misreadForces(subject.circuit, simulator, bridge.misreads);
  const copies = bridge.nets.map((net) => copiesOf(simulator.block, subject.circuit.nets.node[net]));
  const forces: Force[] = [];
  if (copies.some((list) => list.length === 0)) return forces;
  for (let side = bridge.rule === 'dominant' ? 1 : 0; side < 2; side++) {
    const [own, others] = [copies[side], copies[1 - side]];
    for (let index = 0; index < own.length; index++) {
      const other = others[Math.max(0, others.length - own.length + index)];
      forces.push(...victimForces(subject, bridge, simulator, side, [own[index], other]));
    }
  }
  return forces;
}

/** Word by word, since a search for loops comes here hundreds of thousands of times. */
function victimForces(
  subject: Subject,
  bridge: Bridge,
  simulator: BlockSimulator,
  side: number,
  copies: readonly [number, number],
): Force[] {
  const [node, other] = copies;
  const own = simulator.driven(node);
  const theirs = simulator.driven(other);
  const againstZero = outcomeOfFight(subject, bridge, simulator, side, copies, 0);
  const againstOne = outcomeOfFight(subject, bridge, simulator, side, copies, 1);
  const [zero, one, unsure] = [simulator.noLanes(), simulator.noLanes(), simulator.noLanes()];
  for (let word = 0; word < unsure.length; word++) {
    const mayFall = simulator.allLanes[word] & theirs.mayBeZero[word] & own.mayBeOne[word];
    const mayRise = simulator.allLanes[word] & theirs.mayBeOne[word] & own.mayBeZero[word];
    zero[word] = mayFall & againstZero.loses[word] & ~theirs.mayBeOne[word];
    one[word] = mayRise & againstOne.loses[word] & ~theirs.mayBeZero[word];
    unsure[word] =
      (mayFall & againstZero.mayLose[word] & ~zero[word]) | (mayRise & againstOne.mayLose[word] & ~one[word]);
  }
  return [
    { node, slots: 0, action: 'unknown', lanes: unsure },
    { node, slots: 0, action: 'zero', lanes: zero },
    { node, slots: 0, action: 'one', lanes: one },
  ];
}

/** The lanes in which the net on `side` gives way when the other drives `value` against it. */
function outcomeOfFight(
  { circuit, driveStrengths = {} }: Subject,
  { nets, rule, firstWins = [] }: Bridge,
  simulator: BlockSimulator,
  side: number,
  copies: readonly [number, number],
  value: 0 | 1,
): { loses: Lanes; mayLose: Lanes } {
  if (rule === 'voting') {
    const own = strengthOf(circuit, driveStrengths, simulator, { net: nets[side], copy: copies[0] });
    const theirs = strengthOf(circuit, driveStrengths, simulator, { net: nets[1 - side], copy: copies[1] });
    const winner = (lane: number): 0 | 1 | undefined =>
      value === 1 ? vote(theirs(lane, 1), own(lane, 0)) : vote(own(lane, 1), theirs(lane, 0));
    const loses = simulator.lanesWhere((lane) => winner(lane) === value);
    return {
      loses,
      mayLose: simulator.lanesWhere((lane) => hasLane(loses, lane) || winner(lane) === undefined),
    };
  }
  let loses: Lanes;
  if (rule === 'pattern-dependent') {
    const firstWinsIn = lanesIn(simulator, firstWins);
    loses = side === 1 ? firstWinsIn : without(simulator.allLanes, firstWinsIn);
  } else {
    const always = rule === 'dominant' ? side === 1 : value === (rule === 'wired-or' ? 1 : 0);
    loses = always ? simulator.allLanes : simulator.noLanes();
  }
  return { loses, mayLose: loses };
}
