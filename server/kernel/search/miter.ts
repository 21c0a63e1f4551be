/**
 * Two copies of the graph, each with some points held at a value. Only what those change under the cube is built.
 * Each node at which the copies may differ also gets a literal that holds if an error leads from it to a compare.
 */
import { folded, implyAuxiliary } from './cube';
import { cheaper, costOf, IMPOSSIBLE, mayBeUnknown, mux, variables } from './gates';
import { addWork, imply } from './imply';
import {
  allocate,
  at,
  FAILS,
  FALSE,
  firstCompare,
  HIGH,
  HOLDS,
  isObserved,
  LOW,
  mostVariables,
  NONE,
  nodes,
  put,
  readerStart,
  readers,
  recordOf,
  SELECT,
  TRUE,
  truthOf,
} from './layout';
import { propagate } from './propagate';

/** What a search finds. */
export const SATISFIABLE = 0;
export const UNSATISFIABLE = 1;
export const UNDECIDED = 2;
export const UNSUITED = 3;

/** A node's entry: for each copy its literal, XORed with the node's own; for each copy its effect; then these. */
const EFFECTS = 8;
const DIFFERS = 16;
const LEADS_OUT = 20;
const DISTANCE = 24;
const ENTRY = 32;
/** An effect is one word: its `when` literal, then its value, then its slots. */
const SLOT_BITS = 7;
const VALUE_BIT = 3;
const WHEN_BIT = 4;
/** With effects, both copies of a node and their difference take no more than this. */
const MOST_GATES_A_NODE = 16;

/** The nodes that have an effect. */
export let sites: usize = 0;
export let siteCount = 0;
/** In evaluation order. */
let visited: usize = 0;
let visitedCount = 0;
let entries: usize = 0;
/** A bit for each node that is still to be visited. */
let pending: usize = 0;
let pendingWord = 0;
let isCompared: usize = 0;
/** A node that stands in for the compares, or NONE. */
let goalNode = NONE;
/** A bit for each copy. */
let hasEffects = 0;
let hasUnknownCondition = false;

export function allocateMiter(isComparedAt: usize): void {
  isCompared = isComparedAt;
  sites = allocate(2 * nodes, 4);
  visited = allocate(nodes, 4);
  entries = allocate(nodes, ENTRY);
  pending = allocate((nodes >> 6) + 1, 8);
}

function entryOf(node: i32): usize {
  return entries + usize(node) * ENTRY;
}

/** FALSE, as the next is, for a node that no error reaches. */
export function differs(node: i32): i32 {
  return load<i32>(entryOf(node), DIFFERS);
}

export function leadsOut(node: i32): i32 {
  return load<i32>(entryOf(node), LEADS_OUT);
}

/** How hard it is to bring an error from here to a compare. */
export function distanceOf(node: i32): f32 {
  return load<f32>(entryOf(node), DISTANCE);
}

export function isGoal(node: i32): bool {
  return node === goalNode || (node >= firstCompare && load<bool>(isCompared + usize(node - firstCompare)));
}

/** The node's output, or what some slots read, is `value` where `when` holds in the good circuit. One a node and copy. */
export function addEffect(copy: i32, node: i32, slots: i32, value: i32, when: i32): void {
  if (!isObserved(when >> 1)) implyAuxiliary();
  if (folded(when) === FALSE) return;
  if (mayBeUnknown(when)) hasUnknownCondition = true;
  put(entryOf(node) + EFFECTS, copy, (folded(when) << WHEN_BIT) | (value << VALUE_BIT) | slots);
  put(sites, siteCount++, node);
  hasEffects |= 1 << copy;
}

function schedule(node: i32): void {
  const word = pending + (usize(node >> 6) << 3);
  store<u64>(word, load<u64>(word) | (u64(1) << u64(node)));
}

/** There must be one. */
function nextPending(): i32 {
  while (load<u64>(pending + (usize(pendingWord) << 3)) === 0) pendingWord++;
  const word = pending + (usize(pendingWord) << 3);
  const bits = load<u64>(word);
  store<u64>(word, bits & (bits - 1));
  return (pendingWord << 6) + i32(ctz(bits));
}

function inCopy(literal: i32, copy: i32): i32 {
  const change = at(entryOf(literal >> 1), copy);
  return change === 0 ? folded(literal) : literal ^ change;
}

function withEffect(literal: i32, effect: i32, sign: i32): i32 {
  return mux(effect >>> WHEN_BIT, literal, ((effect >> VALUE_BIT) & 1) ^ sign);
}

function readSlot(node: i32, slot: i32, copy: i32, effect: i32): i32 {
  const literal = at(recordOf(node), slot);
  const read = inCopy(literal, copy);
  return effect & (1 << slot) ? withEffect(read, effect, literal & 1) : read;
}

function isShared(literal: i32): bool {
  const entry = entryOf(literal >> 1);
  return at(entry, 0) === at(entry, 1);
}

/** Whether the node's inputs give it the same value in both copies. */
function readAlike(node: i32): bool {
  const record = recordOf(node);
  const select = load<i32>(record, SELECT);
  if (!isShared(select)) return false;
  const choice = inCopy(select, 0);
  return (
    (choice === TRUE || isShared(load<i32>(record, LOW))) &&
    (choice === FALSE || isShared(load<i32>(record, HIGH)))
  );
}

/** The node's gate over a copy's inputs: the good circuit's own, unless they can change its value. */
function gateIn(node: i32, copy: i32, effect: i32): i32 {
  const record = recordOf(node);
  const select = readSlot(node, 0, copy, effect);
  const low = readSlot(node, 1, copy, effect);
  const high = readSlot(node, 2, copy, effect);
  const isGood =
    select === folded(load<i32>(record, SELECT)) &&
    (select === TRUE || low === folded(load<i32>(record, LOW))) &&
    (select === FALSE || high === folded(load<i32>(record, HIGH)));
  return isGood ? folded(2 * node) : mux(select, low, high);
}

function build(node: i32, copy: i32): i32 {
  if ((hasEffects & (1 << copy)) === 0) return folded(2 * node);
  const effect = at(entryOf(node) + EFFECTS, copy);
  if (copy === 1 && effect === at(entryOf(node) + EFFECTS, 0) && readAlike(node)) return inCopy(2 * node, 0);
  const literal = gateIn(node, copy, effect);
  return effect !== 0 && (effect & SLOT_BITS) === 0 ? withEffect(literal, effect, 0) : literal;
}

/** Returns whether the copy differs from the good circuit. */
function keep(node: i32, copy: i32, literal: i32): bool {
  const isChanged = literal !== folded(2 * node);
  if (isChanged) put(entryOf(node), copy, literal ^ (2 * node));
  return isChanged;
}

/**
 * Builds both copies in evaluation order, for as long as they may differ. Where every error must pass through one
 * node, it is made to differ at once, so most hopeless searches end within a few gates of the sites.
 */
function buildCopies(refusesUnknowns: bool): i32 {
  let lastSite = NONE;
  pendingWord = nodes >> 6;
  for (let index = 0; index < siteCount; index++) {
    const site = at(sites, index);
    if (!isObserved(site)) continue;
    schedule(site);
    lastSite = max(lastSite, site);
    pendingWord = min(pendingWord, site >> 6);
  }
  /** The last node that may yet differ. */
  let reach = lastSite;
  for (let node = NONE; node < reach; ) {
    if (variables + MOST_GATES_A_NODE > mostVariables) return UNSUITED;
    node = nextPending();
    put(visited, visitedCount++, node);
    if (refusesUnknowns && mayBeUnknown(2 * node)) return UNSUITED;
    const first = build(node, 0);
    const isFirstChanged = keep(node, 0, first);
    const second = build(node, 1);
    if (!keep(node, 1, second) && !isFirstChanged) continue;
    if (first !== second) {
      const difference = mux(first, second, second ^ 1);
      store<i32>(entryOf(node), difference, DIFFERS);
      const isOnlyWay = node === reach && node < firstCompare;
      if (isOnlyWay && !(imply(difference, TRUE, TRUE) && propagate())) return UNSATISFIABLE;
    }
    if (node === goalNode) break;
    const end = at(readerStart, node + 1);
    for (let edge = at(readerStart, node); edge < end; edge++) {
      const reader = at(readers, edge);
      if (!isObserved(reader)) continue;
      schedule(reader);
      if (first !== second) reach = max(reach, reader);
    }
  }
  return UNDECIDED;
}

/** What it would still take to make the literal hold. */
export function effortFor(literal: i32): f32 {
  const value = truthOf(literal);
  return value === HOLDS ? 0 : value === FAILS ? IMPOSSIBLE : costOf(literal);
}

/** What it would take for the reader to pass on a change of the node. */
export function effortToPass(node: i32, reader: i32): f32 {
  const record = recordOf(reader);
  const select = load<i32>(record, SELECT);
  const low = load<i32>(record, LOW);
  const high = load<i32>(record, HIGH);
  if (select >> 1 === node)
    return 1 + cheaper(effortFor(low) + effortFor(high ^ 1), effortFor(low ^ 1) + effortFor(high));
  if (low >> 1 === high >> 1) return 1 + cheaper(effortFor(select), effortFor(select ^ 1));
  return 1 + effortFor(low >> 1 === node ? select ^ 1 : select);
}

function buildPaths(): i32 {
  for (let index = visitedCount - 1; index >= 0; index--) {
    const node = at(visited, index);
    if (differs(node) === FALSE) continue;
    const end = at(readerStart, node + 1);
    if (variables + end - at(readerStart, node) >= mostVariables) return UNSUITED;
    let onwards = isGoal(node) ? TRUE : FALSE;
    let distance: f32 = isGoal(node) ? 0 : IMPOSSIBLE;
    for (let edge = at(readerStart, node); edge < end; edge++) {
      const reader = at(readers, edge);
      if (leadsOut(reader) === FALSE) continue;
      onwards = mux(leadsOut(reader), onwards, TRUE);
      distance = cheaper(distance, effortToPass(node, reader) + distanceOf(reader));
    }
    store<i32>(entryOf(node), mux(differs(node), FALSE, onwards), LEADS_OUT);
    store<f32>(entryOf(node), distance, DISTANCE);
  }
  if (variables + siteCount >= mostVariables) return UNSUITED;
  let goal = FALSE;
  for (let index = 0; index < siteCount; index++) goal = mux(leadsOut(at(sites, index)), goal, TRUE);
  return imply(goal, TRUE, TRUE) ? UNDECIDED : UNSATISFIABLE;
}

/**
 * For the effects that have been added. The search has two values, with UNKNOWN as an input that no test may need.
 * That is exact for one copy against the good circuit, but X may tell two faulty copies apart where no values would.
 */
export function buildMiter(unknownsDiffer: bool, dominator: i32): i32 {
  goalNode = dominator;
  const refusesUnknowns = unknownsDiffer || hasEffects === 3;
  if (refusesUnknowns && hasUnknownCondition) return UNSUITED;
  const outcome = buildCopies(refusesUnknowns);
  return outcome === UNDECIDED ? buildPaths() : outcome;
}

function forget(node: i32): void {
  v128.store(entryOf(node), i64x2(0, 0));
  v128.store(entryOf(node), i64x2(0, 0), 16);
}

export function forgetMiter(): void {
  for (let index = 0; index < siteCount; index++) forget(at(sites, index));
  for (let index = 0; index < visitedCount; index++) forget(at(visited, index));
  memory.fill(pending + (usize(pendingWord) << 3), 0, usize((nodes >> 6) + 1 - pendingWord) << 3);
  addWork(4 * visitedCount);
  siteCount = 0;
  visitedCount = 0;
  hasEffects = 0;
  hasUnknownCondition = false;
}
