/** Good-circuit simulation, and event-driven propagation of changes with a trail to undo them. */
import { drive, evaluate, one, zero } from './gate';
import {
  addWork,
  at,
  chunks,
  endChunk,
  firstChunk,
  firstCompare,
  firstForce,
  logic,
  nodes,
  ownRail,
  rail,
  readerStart,
  readers,
  valuesOf,
} from './layout';
import { noteChanged } from './notable';
import { isReady, makeReady, own } from './pages';
import { BITS, enqueue, HIGHEST, LOWEST, markEmpty, SUMMARY, setBit } from './queue';

/** A trail entry: the two old rails, then the node. Entries are in node order, so compares come last. */
export const TRAIL_ENTRY: usize = 48;
export const TRAIL_NODE: usize = 32;

export let trail: usize = 0;
export let trailEnd: usize = 0;
export let events: usize = 0;

export function setPropagation(trailAt: usize, eventsAt: usize): void {
  trail = trailAt;
  trailEnd = trailAt;
  events = eventsAt;
}

export function simulateAll(): void {
  simulateNodes(0, nodes);
}

/** Ignores forces and shared values. Sources are written `TRUE ? self : self`, so they keep their values. */
export function simulateNodes(first: i32, endNode: i32): void {
  for (let chunk = 0; chunk < chunks; chunk++) {
    const base = valuesOf(chunk);
    const end = base + (usize(endNode) << 5);
    for (
      let out = base + (usize(first) << 5), gate = logic + 12 * usize(first);
      out < end;
      out += 32, gate += 12
    ) {
      const select = load<i32>(gate);
      const low = load<i32>(gate, 4);
      const high = load<i32>(gate, 8);
      const selectOne = ownRail(base, select);
      const selectZero = ownRail(base, select ^ 1);
      v128.store(
        out,
        v128.or(v128.and(selectZero, ownRail(base, low)), v128.and(selectOne, ownRail(base, high))),
      );
      v128.store(
        out,
        v128.or(v128.and(selectZero, ownRail(base, low ^ 1)), v128.and(selectOne, ownRail(base, high ^ 1))),
        16,
      );
    }
  }
}

/** Returns whether the value is new, and if so writes the old one to the trail at `entry`. */
function replace(base: usize, node: i32, newOne: v128, newZero: v128, entry: usize): bool {
  const out = base + (usize(node) << 5);
  const oldOne = v128.load(out);
  const oldZero = v128.load(out, 16);
  if (!v128.any_true(v128.or(v128.xor(oldOne, newOne), v128.xor(oldZero, newZero)))) return false;
  v128.store(entry, oldOne);
  v128.store(entry, oldZero, 16);
  store<i32>(entry, node, TRAIL_NODE);
  v128.store(out, newOne);
  v128.store(out, newZero, 16);
  return true;
}

export function change(base: usize, node: i32, newOne: v128, newZero: v128): void {
  own(base, node);
  if (!replace(base, node, newOne, newZero, trailEnd)) return;
  trailEnd += TRAIL_ENTRY;
  const end = at(readerStart, node + 1);
  for (let edge = at(readerStart, node); edge < end; edge++) enqueue(events, at(readers, edge));
}

/**
 * Most of a diagnosis is spent here, so it works the queue itself, and keeps every address in a local.
 * Nodes after `lastNode` may be left as they were.
 */
export function propagate(chunk: i32, lastNode: i32 = i32.MAX_VALUE): void {
  const base = valuesOf(chunk);
  const gates = logic;
  const forces = firstForce;
  const starts = readerStart;
  const fanOut = readers;
  const bitsAt = usize(load<u32>(events, BITS));
  const summaryAt = events + SUMMARY;
  let highest = load<i32>(events, HIGHEST);
  let entry = trailEnd;
  let steps = 0;
  for (let group = load<i32>(events, LOWEST); group <= highest; ) {
    const summary = load<u64>(summaryAt + (usize(group) << 3));
    if (summary === 0) {
      group++;
      continue;
    }
    const index = (group << 6) + i32(ctz(summary));
    const word = bitsAt + (usize(index) << 3);
    if (index > lastNode >> 6) store<u64>(word, 0);
    else if (!isReady(base, index << 6)) makeReady(base, index << 6);
    for (let bits = load<u64>(word); bits !== 0; bits = load<u64>(word)) {
      const node = (index << 6) + i32(ctz(bits));
      store<u64>(word, bits & (bits - 1));
      steps++;
      const gate = gates + 12 * usize(node);
      const select = load<i32>(gate);
      const low = load<i32>(gate, 4);
      const high = load<i32>(gate, 8);
      const selectOne = ownRail(base, select);
      const selectZero = ownRail(base, select ^ 1);
      let newOne = v128.or(
        v128.and(selectZero, ownRail(base, low)),
        v128.and(selectOne, ownRail(base, high)),
      );
      let newZero = v128.or(
        v128.and(selectZero, ownRail(base, low ^ 1)),
        v128.and(selectOne, ownRail(base, high ^ 1)),
      );
      if (at(forces, node) !== 0) {
        evaluate(base, chunk, node, 0);
        newOne = one;
        newZero = zero;
      }
      if (!inline.always(replace(base, node, newOne, newZero, entry))) continue;
      entry += TRAIL_ENTRY;
      const end = at(starts, node + 1);
      for (let edge = at(starts, node); edge < end; edge++) {
        const reader = at(fanOut, edge);
        inline.always(setBit(bitsAt, reader));
        inline.always(setBit(summaryAt, reader >> 6));
        highest = max(highest, reader >> 12);
      }
    }
    const done = summaryAt + (usize(group) << 3);
    store<u64>(done, load<u64>(done) & ~(u64(1) << u64(index)));
  }
  markEmpty(events);
  trailEnd = entry;
  addWork(steps);
}

export function undo(chunk: i32): void {
  const base = valuesOf(chunk);
  for (let entry = trail; entry < trailEnd; entry += TRAIL_ENTRY) {
    const out = base + (usize(load<i32>(entry, TRAIL_NODE)) << 5);
    v128.store(out, v128.load(entry));
    v128.store(out, v128.load(entry, 16), 16);
  }
  trailEnd = trail;
}

/** Re-evaluates the listed nodes, whose forces have changed, and keeps the result. */
export function settle(list: usize, count: i32): void {
  for (let chunk = firstChunk; chunk < endChunk; chunk++) {
    for (let index = 0; index < count; index++) enqueue(events, at(list, index));
    propagate(chunk);
    for (; trailEnd > trail; trailEnd -= TRAIL_ENTRY) {
      const node = load<i32>(trailEnd - TRAIL_ENTRY, TRAIL_NODE);
      if (node < firstCompare) break;
      noteChanged(chunk, node);
    }
    trailEnd = trail;
  }
}

/** Writes, for each chunk, the lanes in which inverting one node inverts a later one. */
export function readFollowing(from: i32, to: i32, out: usize): void {
  memory.fill(out, 0, usize(chunks) << 4);
  for (let chunk = firstChunk; chunk < endChunk; chunk++) {
    const base = valuesOf(chunk);
    const wasOne = rail(base, 2 * to);
    const wasZero = rail(base, 2 * to + 1);
    change(base, from, rail(base, 2 * from + 1), rail(base, 2 * from));
    propagate(chunk, to);
    const moved = v128.and(v128.xor(wasOne, rail(base, 2 * to)), v128.xor(wasZero, rail(base, 2 * to + 1)));
    v128.store(out + (usize(chunk) << 4), moved);
    undo(chunk);
  }
}

/** Writes, for every chunk, what the node's gate drives. */
export function readDriven(node: i32, out: usize): void {
  for (let chunk = 0; chunk < chunks; chunk++) {
    drive(valuesOf(chunk), chunk, node, 0);
    v128.store(out + (usize(chunk) << 5), one);
    v128.store(out + (usize(chunk) << 5), zero, 16);
  }
}
