/** In order of first appearance. */
export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Whether the two hold the very same items, in one order. */
export const isSameList = <T>(first: readonly T[], second: readonly T[]): boolean =>
  first.length === second.length && first.every((item, index) => item === second[index]);

export const except = <T>(items: readonly T[], removed: readonly T[]): T[] =>
  items.filter((item) => !removed.includes(item));
