/** The cube: inputs that are fixed for every later search, with what follows. It is the foot of the trail. */
import { addWork, assign, assigned, examine, nextAssigned, trail, unassign } from './imply';
import {
  allocate,
  at,
  firstGate,
  isObserved,
  NONE,
  nodes,
  OPEN,
  readerStart,
  readers,
  TRUE,
  truthOf,
} from './layout';

const X: u8 = 2;

/** By node: 0, 1, or X while the cube leaves it open. */
export let levels: usize = 0;
/** How much of the trail the constants take, and how much the cube. */
let constants = 0;
let fixed = 0;
/** Launch values can be half of the graph. Leaving them open costs a search that reads them only time. */
let withAuxiliary = true;

export function implyAuxiliary(): void {
  withAuxiliary = true;
}

function noteLevel(literal: i32): void {
  store<u8>(levels + usize(literal >> 1), u8(~literal & 1));
}

/** Works out what follows from the inputs chosen. It is put off until needed, as many cubes only prove a point. */
export function implyCube(): void {
  let steps = 0;
  for (let literal = nextAssigned(); literal !== NONE; literal = nextAssigned()) {
    const end = at(readerStart, (literal >> 1) + 1);
    for (let edge = at(readerStart, literal >> 1); edge < end; edge++, steps++) {
      const reader = at(readers, edge);
      if (truthOf(2 * reader) === OPEN && (withAuxiliary || isObserved(reader)))
        inline.always(examine(reader));
    }
  }
  addWork(steps);
  for (; fixed < assigned; fixed++) noteLevel(at(trail, fixed));
}

export function startCube(): void {
  levels = allocate(nodes, 1);
  memory.fill(levels, X, nodes);
  assign(TRUE, TRUE, TRUE);
  for (let node = firstGate; node < nodes; node++) examine(node);
  implyCube();
  constants = fixed;
  withAuxiliary = false;
}

export function clearCube(): void {
  for (let index = constants; index < assigned; index++) store<u8>(levels + usize(at(trail, index) >> 1), X);
  fixed = constants;
  unassign(fixed);
}

/** The literal is of an open input, and no search is under way. */
export function choose(literal: i32): void {
  assign(literal, TRUE, TRUE);
  noteLevel(literal);
}

export function returnToCube(): void {
  unassign(fixed);
}

/** A literal of the graph, or the constant at which the cube holds it. */
export function folded(literal: i32): i32 {
  const level = load<u8>(levels + usize(literal >> 1));
  return level === X ? literal : i32(level) ^ (literal & 1);
}
