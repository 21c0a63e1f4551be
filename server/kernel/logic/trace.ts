/** Walks back from the wrong outputs of one chunk, through every input that an error could have come by. */
import { one, readSlot, zero } from './gate';
import { addWork, at, evidenceOf, firstCompare, logic, nodes, rail, valuesOf } from './layout';
import { nextNotable } from './notable';
import { enqueue, takeHighest } from './queue';
import { wrongLanes } from './tally';

/** By node: lanes in which it may be the source of a wrong output. */
let marks: usize = 0;
let backlog: usize = 0;
/** No earlier node is a site. They are the decompressor's, and a flip there would reach the whole design. */
let firstSite = 0;
/** Those of the node that `nextTraced` last returned. */
export let tracedLanes: v128 = i64x2(0, 0);

export function setTrace(marksAt: usize, backlogAt: usize, firstSiteNode: i32): void {
  firstSite = firstSiteNode;
  marks = marksAt;
  backlog = backlogAt;
}

function mark(literal: i32, lanes: v128): void {
  if (literal >> 1 < firstSite || !v128.any_true(lanes)) return;
  const address = marks + (usize(literal >> 1) << 4);
  v128.store(address, v128.or(v128.load(address), lanes));
  enqueue(backlog, literal >> 1);
}

/** Returns the lanes with a wrong output. */
export function startTrace(chunk: i32): v128 {
  const base = valuesOf(chunk);
  let all = i64x2(0, 0);
  for (let node = nextNotable(chunk, firstCompare); node < nodes; node = nextNotable(chunk, node + 1)) {
    const wrong = wrongLanes(evidenceOf(chunk, node), rail(base, 2 * node), rail(base, 2 * node + 1));
    mark(2 * node, wrong);
    all = v128.or(all, wrong);
  }
  return all;
}

/** Readers come before what they read; -1 at the end. The walk goes on only by `traceInputs`. */
export function nextTraced(base: usize): i32 {
  for (let node = takeHighest(backlog); node >= 0; node = takeHighest(backlog)) {
    const address = marks + (usize(node) << 4);
    tracedLanes = v128.and(v128.load(address), v128.xor(rail(base, 2 * node), rail(base, 2 * node + 1)));
    v128.store(address, i64x2(0, 0));
    addWork(2);
    if (v128.any_true(tracedLanes)) return node;
  }
  return -1;
}

/** One error that changes a multiplexer comes through its chosen input or its select, perhaps among others. */
export function traceInputs(base: usize, chunk: i32, node: i32, lanes: v128): void {
  const low = at(logic, 3 * node + 1);
  const high = at(logic, 3 * node + 2);
  if (high >> 1 === node) return;
  readSlot(base, chunk, node, 0, 0);
  const choosesHigh = v128.and(lanes, one);
  const choosesLow = v128.and(lanes, zero);
  readSlot(base, chunk, node, 1, 0);
  const lowOne = one;
  const lowZero = zero;
  readSlot(base, chunk, node, 2, 0);
  let viaSelect = v128.and(lanes, v128.or(v128.and(lowOne, zero), v128.and(lowZero, one)));
  if (high >= 4) viaSelect = v128.or(viaSelect, choosesLow);
  if (low >= 4) viaSelect = v128.or(viaSelect, choosesHigh);
  mark(at(logic, 3 * node), viaSelect);
  mark(low, choosesLow);
  mark(high, choosesHigh);
}
