/** One search: add effects, `buildMiter`, `search` until it is decided or given up, then `endSearch`. */
import { choose, returnToCube, startCube } from './cube';
import { loadGates, removeMiterGates } from './gates';
import { allocateTrail, assign, assigned, level, setLevel, trail, unassign } from './imply';
import {
  allocateNeeded,
  JUSTIFIED,
  justified,
  keepNeeded,
  listInputs,
  neededCount,
  nextObjective,
} from './justify';
import {
  allocate,
  at,
  firstGate,
  LAST_SIGN,
  mostVariables,
  NONE,
  OPEN,
  put,
  recordOf,
  TRUE,
  truthOf,
} from './layout';
import { allocateClauses, analyse, forgetClauses, hasRoomToLearn, learn } from './learn';
import { allocateMiter, forgetMiter, SATISFIABLE, UNDECIDED, UNSATISFIABLE, UNSUITED } from './miter';
import { activeCount, allocateOrder, forgetOrder, restore, take } from './order';
import { propagate } from './propagate';
import { allocateLinks, putGatesToSleep, wakeAll } from './wake';

/** Past this many, a search is hard enough to be worth every implication. */
const EASY_CONFLICTS = 3;

/** By level, as they were before its decision: how many variables were assigned, needed and justified. */
let marks: usize = 0;
let inputs: usize = 0;
let inputCount = 0;
let conflictsMet = 0;

/** After `setGraph`. The memory does not grow again. */
export function start(logic: usize, isCompared: usize): void {
  marks = allocate(mostVariables, 12);
  inputs = allocate(firstGate, 4);
  allocateTrail();
  allocateLinks();
  allocateMiter(isCompared);
  allocateNeeded();
  allocateOrder();
  allocateClauses();
  loadGates(logic);
  startCube();
}

function decide(literal: i32): void {
  put(marks, 3 * level, assigned);
  put(marks, 3 * level + 1, neededCount);
  put(marks, 3 * level + 2, justified);
  setLevel(level + 1);
  assign(literal, TRUE, TRUE);
}

function backtrack(depth: i32): void {
  if (depth >= level) return;
  const kept = at(marks, 3 * depth);
  if (activeCount > 0) for (let index = kept; index < assigned; index++) restore(at(trail, index) >> 1);
  unassign(kept);
  keepNeeded(at(marks, 3 * depth + 1), at(marks, 3 * depth + 2));
  setLevel(depth);
}

function nextChoice(): i32 {
  for (let variable = take(); variable !== NONE; variable = take()) {
    if (truthOf(2 * variable) === OPEN) return 2 * variable + load<u8>(recordOf(variable), LAST_SIGN);
  }
  return nextObjective();
}

/** Starts afresh from all that has been learnt. */
export function search(conflicts: i32): i32 {
  backtrack(0);
  for (let left = conflicts; ; ) {
    if (propagate()) {
      const choice = nextChoice();
      if (choice === JUSTIFIED) break;
      if (choice < 0) return UNSUITED;
      decide(choice);
      continue;
    }
    if (level === 0) return UNSATISFIABLE;
    if (!hasRoomToLearn()) return UNSUITED;
    backtrack(analyse());
    learn();
    if (++conflictsMet === EASY_CONFLICTS) {
      backtrack(0);
      if (!wakeAll()) return UNSATISFIABLE;
    }
    if (--left <= 0) return UNDECIDED;
  }
  inputCount = listInputs(inputs);
  return SATISFIABLE;
}

/** With `keepsTest`, a test that was found joins the cube. Returns how many inputs that fixes. */
export function endSearch(keepsTest: bool): i32 {
  conflictsMet = 0;
  setLevel(0);
  returnToCube();
  keepNeeded(0, 0);
  forgetOrder();
  forgetClauses();
  forgetMiter();
  putGatesToSleep();
  removeMiterGates();
  if (!keepsTest) inputCount = 0;
  const chosen = inputCount;
  while (inputCount > 0) choose(at(inputs, --inputCount));
  return chosen;
}
