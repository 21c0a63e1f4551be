/** Stretches of a trace, given in cycles or in time. */
import { InputError } from '../../formats/problems.ts';
import type { Instant, Span } from '../../formats/stages.ts';
import type { Location } from '../../protocol/problem.ts';
import type { Moment, TraceExtent } from './replay.ts';

const isReached = (instant: Instant, { cycle, timeNs }: Moment): boolean =>
  (instant.unit === 'cycle' ? cycle : timeNs) >= instant.value;

export const isWithin = ({ start, end }: Partial<Span>, moment: Moment): boolean =>
  (!start || isReached(start, moment)) && !(end && isReached(end, moment));

const describe = ({ unit, value }: Instant): string => (unit === 'cycle' ? `cycle ${value}` : `${value} ns`);

/** Throws InputError unless the trace holds all of the span. `cyclesSeen` is how many cycles fell within it. */
export function checkSpan(
  what: string,
  { start, end }: Partial<Span>,
  cyclesSeen: number,
  trace: TraceExtent,
  location: Location,
): void {
  const periodNs = (trace.lastNs - trace.firstNs) / Math.max(1, trace.cycles - 1);
  const isPast = ({ unit, value }: Instant): boolean =>
    value > (unit === 'cycle' ? trace.cycles : trace.lastNs + periodNs);
  const isEarly = start?.unit === 'ns' && start.value > 0 && start.value < trace.firstNs - 2 * periodNs;
  let cause: string | undefined;
  if (start && isPast(start)) cause = `starts at ${describe(start)}, after the trace has ended`;
  else if (end && isPast(end)) cause = `ends at ${describe(end)}, after the trace has ended`;
  else if (isEarly) cause = `starts at ${describe(start)}, before the trace begins`;
  else if (cyclesSeen === 0) cause = 'holds no rising edge of the clock';
  if (!cause) return;
  const extent = `${trace.file} holds cycles 0 to ${trace.cycles - 1}, from ${trace.firstNs} ns to ${trace.lastNs} ns`;
  throw new InputError(
    location,
    `${what} ${cause}: ${extent}. A bare number counts cycles; for a time add its unit, as in 1200ns.`,
  );
}
