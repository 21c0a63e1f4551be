/** The forces that stand for each kind of logic defect, given the simulator's present values. */
import { NONE } from '../design/circuit.ts';
import type { BlockSimulator, Force } from './blocks/blockSimulator.ts';
import { inputLiterals, rowIn } from './blocks/cellInputs.ts';
import { both, hasLane, type Lanes, lanesAt, unknownLanes, without } from './blocks/lanes.ts';
import { copiesOf, forceAtCapture, forceThroughout, pointOf } from './blocks/sites.ts';
import type { Bridge, CellDefect, Defect, PatternSets, Site, Transition } from './defect.ts';
import type { Subject } from './subject.ts';
import { strengthOf, vote } from './voting.ts';

export function logicForces(subject: Subject, defect: Defect, simulator: BlockSimulator): Force[] {
  const throughout = (site: Site, action: Force['action'], patterns?: PatternSets): Force[] => {
    const lanes = patterns ? lanesOf(simulator, patterns) : simulator.allLanes;
    return forceThroughout(simulator.block, pointOf(subject.circuit, site), action, lanes);
  };
  switch (defect.kind) {
    case 'stuck-at':
      return throughout(defect.site, defect.value === 1 ? 'one' : 'zero', defect.only);
    case 'unknown':
      return throughout(defect.site, defect.isUnsteady ? 'unknown' : 'invert', defect.wrong);
    case 'open':
      return defect.branches.flatMap(({ site, wrong }) => throughout(site, 'invert', wrong));
    case 'transition':
      return transitionForces(subject, defect, simulator);
    case 'cell':
      return cellForces(subject, defect, simulator);
    case 'bridge':
      return bridgeForces(subject, defect, simulator);
    default:
      return [];
  }
}

/** The search injects the same defects many times over. */
const knownLanes = new WeakMap<PatternSets, Map<BlockSimulator, Lanes>>();

function lanesOf(simulator: BlockSimulator, patterns: PatternSets): Lanes {
  const byBlock = knownLanes.get(patterns) ?? new Map<BlockSimulator, Lanes>();
  knownLanes.set(patterns, byBlock);
  let lanes = byBlock.get(simulator);
  if (!lanes) {
    const wanted = new Set(patterns[simulator.test]);
    lanes = simulator.lanesWhere((lane) => wanted.has(simulator.block.pattern[lane]));
    byBlock.set(simulator, lanes);
  }
  return lanes;
}

/** A net that is slow to rise stays 0 wherever it was 0 before the launch. */
function transitionForces(
  { circuit }: Subject,
  { site, edge }: Transition,
  simulator: BlockSimulator,
): Force[] {
  const { block } = simulator;
  const node = circuit.nets.node[site.net];
  if (block.captureNode[node] === NONE || block.launch === 'none') return [];
  const point = pointOf(circuit, site);
  const before = simulator.rails(block.launchLiteral[node]);
  const from = edge === 'rise' ? 0 : 1;
  const mayHaveMoved = without(
    unknownLanes(before),
    lanesAt(simulator.driven(block.captureNode[node]), from),
  );
  return [
    ...forceAtCapture(block, point, from === 0 ? 'zero' : 'one', lanesAt(before, from)),
    ...forceAtCapture(block, point, 'unknown', both(mayHaveMoved, simulator.allLanes)),
  ];
}

function cellForces(
  { circuit }: Subject,
  { instance, net, rows }: CellDefect,
  simulator: BlockSimulator,
): Force[] {
  return Array.from(copiesOf(simulator.block, circuit.nets.node[net])).flatMap((node): Force[] => {
    const literals = inputLiterals(circuit, simulator.block, instance, node);
    const applied = Array.from(simulator.block.pattern, (_, lane) => rowIn(simulator, literals, lane));
    return [
      {
        node,
        slots: 0,
        action: 'invert',
        lanes: simulator.lanesWhere((lane) => rows.includes(applied[lane])),
      },
      { node, slots: 0, action: 'unknown', lanes: simulator.lanesWhere((lane) => applied[lane] === NONE) },
    ];
  });
}

/** Copies of the two nets are paired from the last cycle back; a net that does not change has one for all. */
function bridgeForces(subject: Subject, bridge: Bridge, simulator: BlockSimulator): Force[] {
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
    const firstWinsIn = lanesOf(simulator, firstWins);
    loses = side === 1 ? firstWinsIn : without(simulator.allLanes, firstWinsIn);
  } else {
    const always = rule === 'dominant' ? side === 1 : value === (rule === 'wired-or' ? 1 : 0);
    loses = always ? simulator.allLanes : simulator.noLanes();
  }
  return { loses, mayLose: loses };
}
