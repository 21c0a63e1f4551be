/** Learns a clause from each conflict, at its first unique implication point. Clauses last for one search. */
import {
  addWork,
  assign,
  assigned,
  conflictLiteral,
  conflictReason,
  conflictSecondReason,
  level,
  trail,
} from './imply';
import {
  allocate,
  at,
  IS_SEEN,
  LEVEL,
  mostVariables,
  put,
  REASON,
  recordOf,
  SECOND_REASON,
  TRUE,
} from './layout';
import { bump, decay } from './order';

/** A clause: its size, the next clause on each of its two watches, its literals. */
export const SIZE = 0;
export const NEXT = 4;
export const LITERALS = 12;
const CLAUSE_BYTES = 4 << 20;

/** By literal: the first clause that watches it. */
export let watches: usize = 0;
let clauses: usize = 0;
/** The clause in the making lies here. */
let clausesEnd: usize = 0;
let size = 0;
/** How many of its literals are of the current level, and so still to be resolved. */
let open = 0;

export function allocateClauses(): void {
  clauses = allocate(CLAUSE_BYTES + LITERALS + 4 * mostVariables, 1);
  clausesEnd = clauses;
  watches = allocate(mostVariables, 8);
}

export function hasRoomToLearn(): bool {
  return clausesEnd < clauses + CLAUSE_BYTES;
}

function levelOf(literal: i32): i32 {
  return load<i32>(recordOf(literal >> 1), LEVEL);
}

function isSeen(literal: i32): bool {
  return load<bool>(recordOf(literal >> 1), IS_SEEN);
}

function setSeen(literal: i32, seen: bool): void {
  store<bool>(recordOf(literal >> 1), seen, IS_SEEN);
}

function include(failing: i32): void {
  if (isSeen(failing) || levelOf(failing) === 0) return;
  setSeen(failing, true);
  bump(failing >> 1);
  if (levelOf(failing) === level) open++;
  else put(clausesEnd + LITERALS, size++, failing);
}

/** The literal that they imply must be seen. */
function includeReasons(reason: i32, secondReason: i32): void {
  if (reason >= 0) {
    include(reason ^ 1);
    include(secondReason ^ 1);
    return;
  }
  const clause = usize(-reason);
  for (let index = 0; index < load<i32>(clause, SIZE); index++) include(at(clause + LITERALS, index));
}

function isCovered(literal: i32): bool {
  return isSeen(literal) || levelOf(literal) === 0;
}

/** Whether the clause's other literals imply this one. A decision has TRUE for both its reasons. */
function isSpare(literal: i32): bool {
  const reason = load<i32>(recordOf(literal >> 1), REASON);
  const secondReason = load<i32>(recordOf(literal >> 1), SECOND_REASON);
  if (reason >= 0)
    return (reason !== TRUE || secondReason !== TRUE) && isCovered(reason) && isCovered(secondReason);
  const clause = usize(-reason);
  for (let index = 0; index < load<i32>(clause, SIZE); index++)
    if (!isCovered(at(clause + LITERALS, index))) return false;
  return true;
}

function swap(literals: usize, first: i32, second: i32): void {
  const held = at(literals, first);
  put(literals, first, at(literals, second));
  put(literals, second, held);
}

/** Makes the clause of the last conflict, and returns the level at which it implies its first literal. */
export function analyse(): i32 {
  const literals = clausesEnd + LITERALS;
  size = 1;
  open = 0;
  include(conflictLiteral);
  includeReasons(conflictReason, conflictSecondReason);
  let index = assigned - 1;
  for (; open > 1 || !isSeen(at(trail, index)); index--) {
    const pivot = at(trail, index);
    if (!isSeen(pivot)) continue;
    includeReasons(load<i32>(recordOf(pivot >> 1), REASON), load<i32>(recordOf(pivot >> 1), SECOND_REASON));
    setSeen(pivot, false);
    open--;
  }
  put(literals, 0, at(trail, index) ^ 1);
  addWork(assigned - index);

  const found = size;
  size = 1;
  for (let other = 1; other < found; other++)
    if (!isSpare(at(literals, other))) swap(literals, size++, other);
  for (let other = 0; other < found; other++) setSeen(at(literals, other), false);
  for (let other = 2; other < size; other++)
    if (levelOf(at(literals, other)) > levelOf(at(literals, 1))) swap(literals, 1, other);
  decay();
  return size === 1 ? 0 : levelOf(at(literals, 1));
}

/** Keeps the analysed clause, once the search is back at its level. */
export function learn(): void {
  const clause = clausesEnd;
  if (size > 1) {
    store<i32>(clause, size, SIZE);
    for (let side = 0; side < 2; side++) {
      const literal = at(clause + LITERALS, side);
      put(clause + NEXT, side, at(watches, literal));
      put(watches, literal, i32(clause));
    }
    clausesEnd += LITERALS + 4 * size;
  }
  assign(at(clause + LITERALS, 0), size > 1 ? -i32(clause) : TRUE, TRUE);
}

export function forgetClauses(): void {
  for (let clause = clauses; clause < clausesEnd; clause += LITERALS + 4 * load<i32>(clause, SIZE)) {
    for (let side = 0; side < 2; side++) put(watches, at(clause + LITERALS, side), 0);
  }
  clausesEnd = clauses;
}
