/** The variables that have been in a conflict, as a heap by activity. They are chosen before any structural choice. */
import { allocate, at, mostVariables, NONE, put } from './layout';

const DECAY: f64 = 0.92;

let activities: usize = 0;
/** Counted from 1, so that position 0 is outside it. */
let heapAt: usize = 0;
let positions: usize = 0;
let size = 0;
let active: usize = 0;
export let activeCount = 0;
/** A search has too few conflicts for this to overflow. */
let increment: f64 = 1;

export function allocateOrder(): void {
  activities = allocate(mostVariables, 8);
  heapAt = allocate(mostVariables + 1, 4);
  positions = allocate(mostVariables, 4);
  active = allocate(mostVariables, 4);
}

function activityOf(variable: i32): f64 {
  return load<f64>(activities + (usize(variable) << 3));
}

function place(variable: i32, position: i32): void {
  put(heapAt, position, variable);
  put(positions, variable, position);
}

function raise(variable: i32, from: i32): void {
  let position = from;
  for (; position > 1 && activityOf(at(heapAt, position >> 1)) < activityOf(variable); position >>= 1)
    place(at(heapAt, position >> 1), position);
  place(variable, position);
}

export function restore(variable: i32): void {
  if (activityOf(variable) > 0 && at(positions, variable) === 0) raise(variable, ++size);
}

/** The variable is assigned, so it goes back into the heap with `restore`. */
export function bump(variable: i32): void {
  if (activityOf(variable) === 0) put(active, activeCount++, variable);
  store<f64>(activities + (usize(variable) << 3), activityOf(variable) + increment);
  if (at(positions, variable) !== 0) raise(variable, at(positions, variable));
}

export function decay(): void {
  increment /= DECAY;
}

/** Removes the most active variable; NONE when there is none. */
export function take(): i32 {
  if (size === 0) return NONE;
  const top = at(heapAt, 1);
  const last = at(heapAt, size--);
  let position = 1;
  for (let child = 2; child <= size; child = 2 * position) {
    if (child < size && activityOf(at(heapAt, child + 1)) > activityOf(at(heapAt, child))) child++;
    if (activityOf(at(heapAt, child)) <= activityOf(last)) break;
    place(at(heapAt, child), position);
    position = child;
  }
  place(last, position);
  put(positions, top, 0);
  return top;
}

export function forgetOrder(): void {
  while (activeCount > 0) {
    const variable = at(active, --activeCount);
    store<f64>(activities + (usize(variable) << 3), 0);
    put(positions, variable, 0);
  }
  size = 0;
  increment = 1;
}
