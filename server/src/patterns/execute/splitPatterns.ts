/** Divides the executed steps into patterns, by their loads and labels. */
import { prefixLength } from '../../formats/sorted.ts';
import type { Location } from '../../protocol/problem.ts';
import type { Pattern, Step } from '../program.ts';
import type { Mark } from './executor.ts';

const NUMBERED = /^(chain[_ ])?pattern[_ ]*(\d+)$/i;
const ODOMETER = /\d+(\.\d+){5}/;

type Label = Mark & { readonly label: string };

interface ScanCall {
  readonly mark: Mark;
  readonly first: number;
  readonly end: number;
  readonly compares: boolean;
}

export function splitPatterns(
  steps: readonly Step[],
  marks: readonly Mark[],
  origins: readonly Location[],
  compares: (step: Step) => boolean,
): Pattern[] {
  const labels = marks.filter((mark): mark is Label => mark.label !== undefined && mark.step < steps.length);
  const numbered = labels.filter(({ label }) => NUMBERED.test(label));
  const starts = marks.filter(
    ({ label, step }) => label === undefined && steps[step]?.role !== 'capture' && step < steps.length,
  );
  const calls = starts.map((mark, index): ScanCall => {
    let end = mark.step;
    while (end < (starts[index + 1]?.step ?? steps.length) && steps[end].role !== 'capture') end++;
    return { mark, first: mark.step, end, compares: steps.slice(mark.step, end).some(compares) };
  });
  const nonEmpty = calls.filter(({ first, end }) =>
    steps.slice(first, end).some(({ role }) => role === 'shift'),
  );
  const patterns =
    nonEmpty.length > 0
      ? scanPatterns(steps.length, nonEmpty, numbered, steps.findLastIndex(compares))
      : vectorPatterns(steps.length, numbered, origins);
  return withOdometers(patterns, labels, nonEmpty.length === 0);
}

/** Without scan a pattern may be a single vector, so a label `carriesOn` into the patterns after its own. */
function withOdometers(patterns: Pattern[], labels: readonly Label[], carriesOn: boolean): Pattern[] {
  const odometers = labels.flatMap(({ label, step }) => {
    const name = ODOMETER.exec(label)?.[0];
    return name === undefined ? [] : [{ name, step }];
  });
  const before = (step: number): number =>
    prefixLength(odometers.length, (index) => odometers[index].step < step);
  return patterns.map((pattern) => {
    const first = before(pattern.ownStep);
    const own = odometers.slice(first, before(pattern.endStep));
    if (carriesOn && first > 0 && own[0]?.step !== pattern.ownStep)
      own.unshift({ name: odometers[first - 1].name, step: pattern.ownStep });
    return own.length > 0 ? { ...pattern, odometers: own } : pattern;
  });
}

function identity({
  label,
  file,
  line,
}: Label): Pick<Pattern, 'number' | 'section' | 'label' | 'file' | 'line'> {
  const [, chain, number] = NUMBERED.exec(label) as RegExpExecArray;
  return { number: Number(number), section: chain ? 'chain' : 'scan', label, file, line };
}

function vectorPatterns(
  stepCount: number,
  numbered: readonly Label[],
  origins: readonly Location[],
): Pattern[] {
  const labels =
    numbered.length > 0
      ? numbered
      : origins.map(({ file, line }, step) => ({ file, line, step, label: `pattern ${step}` }));
  return labels
    .map((label, index) => ({
      ...identity(label),
      firstStep: label.step,
      ownStep: label.step,
      endStep: labels[index + 1]?.step ?? stepCount,
    }))
    .filter(({ firstStep, endStep }) => firstStep < endStep);
}

function scanPatterns(
  stepCount: number,
  calls: readonly ScanCall[],
  numbered: readonly Label[],
  lastCompare: number,
): Pattern[] {
  const loads: { label: Label; first: number; end: number }[] = [];
  let nextLabel = 0;
  calls.forEach((call, index) => {
    let label: Label | undefined;
    for (; numbered[nextLabel]?.step < call.end; nextLabel++) label = numbered[nextLabel];
    const last = loads.at(-1);
    // A mask or mode register may be shifted in a call of its own, straight after the load.
    if (last && !label && last.end === call.first && !call.compares) last.end = call.end;
    else if (label) loads.push({ label, first: call.first, end: call.end });
    else if (numbered.length === 0 && startsPattern(call, calls[index + 1], lastCompare)) {
      const unlabelled = { ...call.mark, label: `pattern ${loads.length}` };
      loads.push({ label: unlabelled, first: call.first, end: call.end });
    }
  });
  return loads.map(({ label, first, end }, index) => ({
    ...identity(label),
    firstStep: first,
    ownStep: end,
    endStep: loads[index + 1]?.end ?? stepCount,
  }));
}

/** Some writers unload in one call and load in the next. A load that nothing observes is only padding. */
function startsPattern(call: ScanCall, next: ScanCall | undefined, lastCompare: number): boolean {
  const isUnloadOnly = call.compares && next?.first === call.end && !next.compares;
  return call.mark.loads === true && !isUnloadOnly && call.end <= lastCompare;
}
