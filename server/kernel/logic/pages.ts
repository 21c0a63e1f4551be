/**
 * Copies a page of the shared good values into this memory before anything on it is changed. A kernel that has its
 * own values starts with every page ready.
 */
import { at, isOwn, logic, nodes, OWN, PAGE_SHIFT, PAGE_STATES, READY, sharedRail, values } from './layout';

const NODES_PER_PAGE = 1 << (PAGE_SHIFT - 5);

let copied = 0;

export function copiedBytes(): f64 {
  return f64(copied) * f64(1 << PAGE_SHIFT);
}

/** The node's value may then be written. */
export function own(base: usize, node: i32): void {
  const page = (base + (usize(node) << 5)) >> PAGE_SHIFT;
  if (isOwn(page << PAGE_SHIFT)) return;
  for (let address = page << PAGE_SHIFT; address >> PAGE_SHIFT === page; address += 16) {
    v128.store(address, sharedRail(address - values));
  }
  store<u8>(page, OWN, PAGE_STATES);
  copied++;
}

export function isReady(base: usize, node: i32): bool {
  return load<u8>((base + (usize(node) << 5)) >> PAGE_SHIFT, PAGE_STATES) === READY;
}

/** Every gate on the node's page may then be evaluated with `ownRail`, and written. */
export function makeReady(base: usize, node: i32): void {
  const first = node & -NODES_PER_PAGE;
  own(base, first);
  for (let slot = 3 * first; slot < 3 * min(first + NODES_PER_PAGE, nodes); slot++) {
    own(base, at(logic, slot) >> 1);
  }
  store<u8>((base + (usize(first) << 5)) >> PAGE_SHIFT, READY, PAGE_STATES);
}
