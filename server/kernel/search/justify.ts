/**
 * The structural choices, as in the D-algorithm: first a path for the error, then values for the inputs of each gate
 * that the path needs, back to the graph's inputs. Nothing else has to be assigned, so the test is a small cube.
 */
import { folded } from './cube';
import { costOf, IMPOSSIBLE } from './gates';
import { addWork, holding } from './imply';
import {
  allocate,
  at,
  FAILS,
  FIRST_FREE_NODE,
  firstGate,
  HIGH,
  HOLDS,
  IS_NEEDED,
  LOW,
  mostVariables,
  NONE,
  nodes,
  OPEN,
  put,
  readerStart,
  readers,
  recordOf,
  SELECT,
  TRUE,
  truthOf,
  UNKNOWN_NODE,
} from './layout';
import { differs, distanceOf, effortToPass, isGoal, leadsOut, siteCount, sites } from './miter';

/** Given instead of a literal to try. */
export const JUSTIFIED = -1;
export const RESTS_ON_UNKNOWN = -2;

/** The variables whose values the test needs. The first `justified` of them follow from later ones, or are inputs. */
let needed: usize = 0;
export let neededCount = 0;
export let justified = 0;
let randomState: u32 = 1;

export function allocateNeeded(): void {
  needed = allocate(mostVariables, 4);
}

export function keepNeeded(count: i32, justifiedCount: i32): void {
  while (neededCount > count) store<bool>(recordOf(at(needed, --neededCount)), false, IS_NEEDED);
  justified = justifiedCount;
}

/** Writes the literals of the inputs that the test needs, and returns how many there are. */
export function listInputs(out: usize): i32 {
  let count = 0;
  for (let index = 0; index < neededCount; index++) {
    const variable = at(needed, index);
    if (variable >= FIRST_FREE_NODE && variable < firstGate)
      put(out, count++, holding(2 * variable, truthOf(2 * variable)));
  }
  return count;
}

/** From 1 to 2. Choices of like cost are left to chance, so that a second search finds another test. */
function jitter(): f32 {
  randomState = randomState * 1664525 + 1013904223;
  return reinterpret<f32>(0x3f800000 | (randomState >>> 9));
}

function isSettled(literal: i32): bool {
  return load<bool>(recordOf(literal >> 1), IS_NEEDED) || (literal >> 1 < nodes && folded(literal) <= TRUE);
}

function need(literal: i32): void {
  if (isSettled(literal)) return;
  store<bool>(recordOf(literal >> 1), true, IS_NEEDED);
  put(needed, neededCount++, literal >> 1);
}

/** Of the nodes in part of a list, one that leads out already, or else the likeliest to. `from` feeds them, if any. */
function nextOnPath(list: usize, start: i32, end: i32, from: i32): i32 {
  let best = NONE;
  let least = IMPOSSIBLE;
  for (let index = start; index < end; index++) {
    const node = at(list, index);
    const value = truthOf(leadsOut(node));
    if (value === HOLDS) return node;
    if (value === FAILS) continue;
    const effort = jitter() * (distanceOf(node) + (from === NONE ? 0 : effortToPass(from, node)));
    if (best !== NONE && effort >= least) continue;
    best = node;
    least = effort;
  }
  return best;
}

/** Returns a literal that would extend the path. Once it is whole, needs the error all along it. */
function followPath(): i32 {
  let node = nextOnPath(sites, 0, siteCount, NONE);
  while (truthOf(leadsOut(node)) === HOLDS) {
    need(differs(node));
    if (isGoal(node)) return JUSTIFIED;
    node = nextOnPath(readers, at(readerStart, node), at(readerStart, node + 1), node);
  }
  keepNeeded(0, 0);
  return leadsOut(node);
}

function priceOf(literal: i32): f32 {
  const value = truthOf(literal);
  if (value === FAILS) return IMPOSSIBLE;
  return value === HOLDS && isSettled(literal) ? 0 : costOf(literal);
}

/** Returns a literal to try, or JUSTIFIED once the gate's value follows from inputs that are now needed. */
function justify(gate: i32): i32 {
  const record = recordOf(gate);
  const sign = truthOf(2 * gate) === HOLDS ? 0 : 1;
  const select = load<i32>(record, SELECT);
  const low = load<i32>(record, LOW) ^ sign;
  const high = load<i32>(record, HIGH) ^ sign;
  const selectValue = truthOf(select);
  const dataAgree = truthOf(low) === HOLDS && truthOf(high) === HOLDS;
  if (selectValue !== OPEN || dataAgree) {
    const chooser = holding(select, selectValue);
    const chosen = selectValue === HOLDS ? high : low;
    const other = selectValue === HOLDS ? low : high;
    need(dataAgree && (selectValue === OPEN || priceOf(other) < priceOf(chooser)) ? other : chooser);
    need(chosen);
    return JUSTIFIED;
  }
  // Neither data input fails, or the select would have followed.
  const byLow = jitter() * (priceOf(select ^ 1) + priceOf(low));
  const byHigh = jitter() * (priceOf(select) + priceOf(high));
  if (truthOf(low) === HOLDS && priceOf(high) <= byLow) return high;
  if (truthOf(high) === HOLDS && priceOf(low) <= byHigh) return low;
  return byLow < byHigh ? select ^ 1 : select;
}

/** An open literal to try next, JUSTIFIED or RESTS_ON_UNKNOWN. All implications must have been drawn. */
export function nextObjective(): i32 {
  if (neededCount === 0) {
    const step = followPath();
    if (step !== JUSTIFIED) return step;
  }
  for (; justified < neededCount; justified++) {
    const variable = at(needed, justified);
    if (variable === UNKNOWN_NODE) return RESTS_ON_UNKNOWN;
    const objective = variable < firstGate ? JUSTIFIED : justify(variable);
    if (objective !== JUSTIFIED) return objective;
    addWork(1);
  }
  return JUSTIFIED;
}
