/** Which of a block's lanes are chain tests, and which of its compares are unloaded. */
import { FALSE, literalOf } from '../../design/logic.ts';
import type { ScanChain } from '../../patterns/model.ts';
import { stepIndexAt } from '../../patterns/testerBits.ts';
import type { BlockSimulator } from '../../simulation/blocks/blockSimulator.ts';
import type { Lanes } from '../../simulation/blocks/lanes.ts';
import { type SimulatedTest, testerBit } from '../../simulation/blocks/simulatedTest.ts';

export interface ShiftRoles {
  /** The lanes that only shift. */
  readonly flushLanes: Lanes;
  /** By compare. */
  readonly isUnloaded: Uint8Array;
}

const known = new WeakMap<BlockSimulator, ShiftRoles>();

/** The simulator must hold the good circuit. */
export function shiftRolesOf(simulator: BlockSimulator, { program, model }: SimulatedTest): ShiftRoles {
  const { block } = simulator;
  const isShifted = (compare: number): boolean =>
    program.steps[stepIndexAt(program, testerBit(block, compare, 0).cycle)].role !== 'capture';
  const roles = known.get(simulator) ?? {
    flushLanes: flushLanesOf(simulator, model.chains),
    isUnloaded: new Uint8Array(block.compares.count).map((_, compare) => Number(isShifted(compare))),
  };
  known.set(simulator, roles);
  return roles;
}

function flushLanesOf(simulator: BlockSimulator, chains: readonly ScanChain[]): Lanes {
  const { capturedLiteral, loadNode, unloadNode } = simulator.block;
  const lanes = chains.length > 0 ? simulator.allLanes.slice() : simulator.noLanes();
  const clocks = new Set<number>();
  for (const state of chains.flatMap((chain) => [...chain.cells])) {
    if (lanes.every((word) => word === 0)) break;
    if (capturedLiteral[state] !== FALSE) clocks.add(capturedLiteral[state]);
    if (loadNode[state] < 0 || unloadNode[state] < 0) continue;
    // A reset changes cells without any clock.
    const [loaded, unloaded] = [loadNode, unloadNode].map((nodes) =>
      simulator.rails(literalOf(nodes[state])),
    );
    for (let word = 0; word < lanes.length; word++)
      lanes[word] &= ~(loaded.mayBeOne[word] ^ unloaded.mayBeOne[word]);
  }
  for (const clock of lanes.some((word) => word !== 0) ? clocks : []) {
    const { mayBeOne } = simulator.rails(clock);
    for (let word = 0; word < lanes.length; word++) lanes[word] &= ~mayBeOne[word];
  }
  return lanes;
}
