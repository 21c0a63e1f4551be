/** How well a log tells faults apart: faults that would give the same log make a class. */
import { forEachBit } from '../../simulation/blocks/lanes.ts';
import type { Monitor } from './monitor.ts';
import type { FaultSet, Responses } from './responses.ts';

export interface Resolution {
  /** The faults that leave any record. */
  readonly caught: number;
  readonly classes: number;
  readonly largestClass: number;
}

/** `records` visits, for each record that a log could hold, the faults that would write it. */
function resolutionOf(faults: number, records: (visit: (writers: FaultSet) => void) => void): Resolution {
  const classOf = new Int32Array(faults);
  let next = 1;
  records((writers) => {
    const moved = new Map<number, number>();
    for (let word = 0; word < writers.length; word++) {
      forEachBit(writers[word], 32 * word, (fault) => {
        if (!moved.has(classOf[fault])) moved.set(classOf[fault], next++);
        classOf[fault] = moved.get(classOf[fault]) as number;
      });
    }
  });
  const sizes = new Map<number, number>();
  const caught = classOf.filter((id) => id !== 0);
  for (const id of caught) sizes.set(id, (sizes.get(id) ?? 0) + 1);
  return { caught: caught.length, classes: sizes.size, largestClass: Math.max(0, ...sizes.values()) };
}

export const monitorResolution = (responses: Responses, monitors: readonly Monitor[]): Resolution =>
  resolutionOf(responses.faults, (visit) => {
    for (const monitor of monitors) responses.forEachViolation(monitor, visit);
  });

/** What a tester that saw every output of every vector would achieve. */
export const fullResolution = ({ faults, errors }: Responses): Resolution =>
  resolutionOf(faults, (visit) => {
    for (const ofVector of errors) for (const writers of ofVector) if (writers) visit(writers);
  });
