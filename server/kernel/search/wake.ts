/**
 * A net can feed thousands of gates that a search has no use for, so implications run only through gates that are
 * awake: the miter's, and those of the graph that are assigned or lie just behind one. A gate that wakes late may miss
 * an implication forwards. That costs a conflict, never a wrong answer, as it is examined once it is assigned.
 */
import { folded } from './cube';
import { addWork, examine } from './imply';
import {
  allocate,
  at,
  DEPTH_AWAKE,
  FAILS,
  FIRST_LINK,
  firstGate,
  HIGH,
  HOLDS,
  LEVEL,
  LOW,
  mostVariables,
  nodes,
  OPEN,
  put,
  recordOf,
  SELECT,
  TRUE,
  truthOf,
} from './layout';

/** How many gates deep the graph is woken behind an assigned one, that one included. */
const LOOK_AHEAD = 3;

/** Pairs: a gate that is awake, and the next link of the variable that it reads. The first pair is unused. */
export let links: usize = 0;
let linksEnd = 2;
let awake: usize = 0;
let awakeCount = 0;

export function allocateLinks(): void {
  links = allocate(3 * mostVariables + 1, 8);
  awake = allocate(mostVariables, 4);
}

function link(literal: i32, gate: i32): void {
  if (truthOf(literal) !== OPEN && load<i32>(recordOf(literal >> 1), LEVEL) === 0) return;
  const record = recordOf(literal >> 1);
  put(links, linksEnd, gate);
  put(links, linksEnd + 1, load<i32>(record, FIRST_LINK));
  store<i32>(record, linksEnd, FIRST_LINK);
  linksEnd += 2;
}

/** From now on, the gate is examined whenever one of its inputs is assigned. */
export function wake(gate: i32): void {
  const record = recordOf(gate);
  const low = load<i32>(record, LOW);
  const high = load<i32>(record, HIGH);
  link(load<i32>(record, SELECT), gate);
  link(low, gate);
  if (high >> 1 !== low >> 1) link(high, gate);
  put(awake, awakeCount++, gate);
}

/** Wakes a gate of the graph, and the open ones that feed it, to this depth. */
function wakeCone(gate: i32, depth: i32): void {
  const record = recordOf(gate);
  if (load<u8>(record, DEPTH_AWAKE) === 0) wake(gate);
  store<u8>(record, u8(depth), DEPTH_AWAKE);
  for (let slot = 0; slot < 3; slot++) {
    const input = at(record, slot) >> 1;
    if (truthOf(2 * input) !== OPEN || input < firstGate) continue;
    if (i32(load<u8>(recordOf(input), DEPTH_AWAKE)) >= depth - 1) continue;
    wakeCone(input, depth - 1);
    examine(input);
  }
  addWork(3);
}

function isJustified(record: usize): bool {
  const selectValue = truthOf(load<i32>(record, SELECT));
  const lowValue = truthOf(load<i32>(record, LOW));
  const highValue = truthOf(load<i32>(record, HIGH));
  return (
    (selectValue === HOLDS ? highValue : selectValue === FAILS ? lowValue : lowValue & highValue) !== OPEN
  );
}

/** For a gate of the graph that has been assigned. */
export function wakeBehind(gate: i32): void {
  const depth = i32(load<u8>(recordOf(gate), DEPTH_AWAKE));
  if (depth === 0 || (depth < LOOK_AHEAD && !isJustified(recordOf(gate)))) wakeCone(gate, LOOK_AHEAD);
}

/** Wakes all that feeds the gates that are awake, but for what the cube fixes. No decision may stand. False on a conflict. */
export function wakeAll(): bool {
  for (let index = 0; index < awakeCount; index++) {
    const record = recordOf(at(awake, index));
    for (let slot = 0; slot < 3; slot++) {
      const input = at(record, slot) >> 1;
      if (input < firstGate || input >= nodes || folded(2 * input) <= TRUE) continue;
      if (load<u8>(recordOf(input), DEPTH_AWAKE) === 0) wake(input);
      store<u8>(recordOf(input), LOOK_AHEAD, DEPTH_AWAKE);
    }
  }
  addWork(3 * awakeCount);
  for (let index = 0; index < awakeCount; index++) if (!examine(at(awake, index))) return false;
  return true;
}

export function putGatesToSleep(): void {
  for (let index = 0; index < awakeCount; index++) {
    const record = recordOf(at(awake, index));
    store<u8>(record, 0, DEPTH_AWAKE);
    for (let slot = 0; slot < 3; slot++) store<i32>(recordOf(at(record, slot) >> 1), 0, FIRST_LINK);
  }
  addWork(2 * awakeCount);
  awakeCount = 0;
  linksEnd = 2;
}
