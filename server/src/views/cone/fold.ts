/** Cuts a long or wide error path down to its two ends, so that it can be read at a glance. */
import { MOST_DETAIL } from '../../protocol/pages.ts';
import type { ErrorPath } from './errorPath.ts';
import { isEnd, type Part } from './parts.ts';

/** The limits at detail 0. Depths are in gates. */
const WHOLE = { parts: 30, depth: 9 };
const HEAD = { parts: 7, depth: 3 };
const TAIL = { parts: 10, depth: 2 };
const ENDS = 6;
const SMALLEST_MIDDLE = 6;
const GROWTH = 3;

export const scaleOf = (detail: number): number => GROWTH ** Math.min(detail, MOST_DETAIL);

/** The parts to hide. Suspects stay in view, so what leads up to one is a fold of its own. */
export function foldsOf(
  path: ErrorPath,
  detail: number,
  suspects: ReadonlySet<Part>,
  hasFailed: (end: Part) => boolean,
): Part[][] {
  const upstream = new Set(suspects);
  for (const [part, readers] of [...path].reverse()) {
    if (readers.some((reader) => upstream.has(reader))) upstream.add(part);
  }
  const middle = middleOf(path, detail, hasFailed).filter((part) => !suspects.has(part));
  if (middle.length < SMALLEST_MIDDLE) return [];
  const folds = [true, false].map((isBefore) => middle.filter((part) => upstream.has(part) === isBefore));
  return folds.filter((fold) => fold.length > 1);
}

function middleOf(path: ErrorPath, detail: number, hasFailed: (end: Part) => boolean): Part[] {
  const scale = scaleOf(detail);
  const depths = new Map<Part, number>();
  let deepest = 0;
  for (const [part, readers] of path) {
    const depth = depths.get(part) ?? 0;
    deepest = Math.max(deepest, depth);
    for (const reader of readers) depths.set(reader, Math.max(depths.get(reader) ?? 0, depth + 1));
  }
  if (path.size <= WHOLE.parts * scale && deepest <= WHOLE.depth * scale) return [];

  const depthOf = (part: Part): number => depths.get(part) ?? 0;
  const nearestFirst = [...path.keys()].sort((a, b) => depthOf(a) - depthOf(b));
  const head = nearestFirst
    .filter((part) => !isEnd(part) && depthOf(part) < HEAD.depth * scale)
    .slice(0, HEAD.parts * scale);
  const ends = nearestFirst
    .filter(isEnd)
    .sort((a, b) => Number(hasFailed(b)) - Number(hasFailed(a)))
    .slice(0, ENDS * scale);
  const shown = new Set([...head, ...tailOf(path, ends, scale)]);
  return nearestFirst.filter((part) => !shown.has(part));
}

/** The ends, and the last gates that lead to nothing else, so that no wire runs back into the fold. */
function tailOf(path: ErrorPath, ends: readonly Part[], scale: number): Set<Part> {
  const tail = new Set(ends);
  for (let depth = 0; depth < TAIL.depth * scale; depth++) {
    const layer = [...path].filter(
      ([part, readers]) =>
        !tail.has(part) && readers.length > 0 && readers.every((reader) => tail.has(reader)),
    );
    if (layer.length === 0 || tail.size - ends.length + layer.length > TAIL.parts * scale) break;
    for (const [part] of layer) tail.add(part);
  }
  return tail;
}
