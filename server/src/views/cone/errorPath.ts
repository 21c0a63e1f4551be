/** The parts through which one defect's error travels in one pattern. */
import { isEnd, kindOf, type Part, type Parts, partOf, type Terminal } from './parts.ts';
import type { PatternReplay } from './patternReplay.ts';
import type { Mark } from './suspects.ts';
import type { TimedReplay } from './timing.ts';

/** Each part, with the parts that it passes the error to. Drivers come before their readers. */
export type ErrorPath = ReadonlyMap<Part, readonly Part[]>;

export const carriesError = (
  { good, faulty }: PatternReplay,
  timed: TimedReplay | undefined,
  net: number,
): boolean => good[net] !== faulty[net] || (timed?.involved.has(net) ?? false);

export function traceErrorPath(
  parts: Parts,
  replay: PatternReplay,
  marks: readonly Mark[],
  timed?: TimedReplay,
): ErrorPath {
  const { ends } = replay;
  const isWrong = ({ net }: Terminal): boolean => carriesError(replay, timed, net);
  const takesError = (reader: Terminal): boolean => {
    if (!isEnd(reader.part)) return parts.outputs(reader.part).some(isWrong);
    if (!ends.get(reader.part)?.isWrong) return false;
    return (
      !parts.isControl(reader) ||
      !parts.dataInputs(reader.part).some((data) => isWrong(data) && !parts.isControl(data))
    );
  };
  const origins = marks.filter(({ role }) => role === 'simulated').map(({ part }) => part);
  const next = new Map<Part, Part[]>();
  const timedStart = timed?.path.slice(0, 1).flatMap((net) => parts.driver(net) ?? []) ?? [];
  const reached = new Set([...origins, ...timedStart, ...wrongAtLaunch(parts, replay)]);
  for (const part of reached) {
    const readers = parts
      .outputs(part)
      .filter(isWrong)
      .flatMap(({ net }) => parts.readers(net));
    const taking = [...new Set(readers.filter(takesError).map((reader) => reader.part))];
    next.set(part, taking);
    for (const reader of taking) reached.add(reader);
  }
  // An error can also reach a cell in an earlier cycle, and leave no trail at the last capture.
  for (const [part, { isBlamed }] of ends) {
    if (isBlamed && !next.has(part)) next.set(part, []);
  }
  return withoutDeadEnds(inFlowOrder(next), (part) => ends.get(part)?.isWrong ?? false, origins);
}

/** Flip-flops that took the defect's error in an earlier cycle of the pattern. */
function wrongAtLaunch(parts: Parts, { good, faulty, without }: PatternReplay): Part[] {
  const isWrong = ({ net }: Terminal): boolean => faulty[net] !== good[net] && faulty[net] !== without[net];
  const launches = Array.from(parts.circuit.states.instance, (instance) => partOf('launch', instance));
  return launches.filter((part) => parts.outputs(part).some(isWrong));
}

function inFlowOrder(next: ErrorPath): ErrorPath {
  const waiting = new Map<Part, number>();
  for (const reader of [...next.values()].flat()) waiting.set(reader, (waiting.get(reader) ?? 0) + 1);
  const ordered = new Map([...next].filter(([part]) => !waiting.has(part)));
  for (const readers of ordered.values()) {
    for (const reader of readers) {
      waiting.set(reader, (waiting.get(reader) ?? 0) - 1);
      if (waiting.get(reader) === 0) ordered.set(reader, next.get(reader) ?? []);
    }
  }
  // Gates in a loop never become ready.
  return new Map([...ordered, ...next]);
}

/** Keeps what leads to a wrong cell or output. If nothing does, keeps the whole trail, to show where it dies. */
function withoutDeadEnds(
  path: ErrorPath,
  isWrongEnd: (part: Part) => boolean,
  origins: readonly Part[],
): ErrorPath {
  const alive = new Set<Part>();
  for (const [part, readers] of [...path].reverse()) {
    if (isWrongEnd(part) || readers.some((reader) => alive.has(reader))) alive.add(part);
  }
  const isKept = (part: Part): boolean =>
    origins.includes(part) || (alive.size > 0 ? alive.has(part) : kindOf(part) !== 'launch');
  return new Map(
    [...path].filter(([part]) => isKept(part)).map(([part, readers]) => [part, readers.filter(isKept)]),
  );
}
