/** Finds the flip-flops that are built from two latches, in one cell or in two. */

import { throughBuffers } from '../../design/buffers.ts';
import { type Circuit, NONE } from '../../design/circuit.ts';
import { nodeOf } from '../../design/logic.ts';

export interface LatchPairs {
  /** By state: the other latch of its pair, or NONE. */
  readonly masterOf: Int32Array;
  readonly slaveOf: Int32Array;
}

const known = new WeakMap<Circuit['states'], LatchPairs>();

/** A slave takes its data straight from a latch that is no slave itself. A lock-up latch after a pair stays alone. */
export function latchPairsOf(circuit: Circuit): LatchPairs {
  const { states } = circuit;
  const found = known.get(states);
  if (found) return found;
  const latches = [...states.node.keys()].filter((state) => states.isLatch[state]);
  const latchOfNode = new Map(latches.map((state) => [states.node[state], state]));
  const feeder = new Map(
    latches.map((state) => [state, latchOfNode.get(nodeOf(throughBuffers(circuit, states.data[state])))]),
  );
  const masterOf = new Int32Array(states.count).fill(NONE);
  const slaveOf = new Int32Array(states.count).fill(NONE);
  const isAlone = (state: number): boolean => masterOf[state] === NONE && slaveOf[state] === NONE;
  const pairWhere = (mayPair: (master: number, slave: number) => boolean): void => {
    for (const [slave, master] of feeder) {
      if (master === undefined || master === slave || !isAlone(master) || !isAlone(slave)) continue;
      if (!mayPair(master, slave)) continue;
      masterOf[slave] = master;
      slaveOf[master] = slave;
    }
  };
  pairWhere((master, slave) => states.instance[master] === states.instance[slave]);
  pairWhere((master) => feeder.get(master) === undefined);
  pairWhere(() => true);
  const pairs = { masterOf, slaveOf };
  known.set(states, pairs);
  return pairs;
}

/** Whether the state is a flip-flop, or the slave that stands for one. */
export const isEdgeTriggered = (circuit: Circuit, state: number): boolean =>
  !circuit.states.isLatch[state] || latchPairsOf(circuit).masterOf[state] !== NONE;
