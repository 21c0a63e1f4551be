/** The three analyses of functional traces, from files to results. Each throws InputError. */
import { resolve } from 'node:path';
import type { Circuit } from '../../design/circuit.ts';
import { InputError, type ProblemList, plural, quoted } from '../../formats/problems.ts';
import { parseStages, type Span, type Stage } from '../../formats/stages.ts';
import { type FunctionalTest, type Grading, gradeTests } from '../../functional/grade/grade.ts';
import { PointChooser, type ProposedPoints } from '../../functional/grade/observationPoints.ts';
import { registersOf } from '../../functional/grade/registers.ts';
import { countTransitions } from '../../functional/grade/transitions.ts';
import { recordActivity } from '../../functional/rank/activity.ts';
import { checkedNodes } from '../../functional/rank/exposure.ts';
import type { StagedRun } from '../../functional/rank/rank.ts';
import { emptyRecording, recordCycle } from '../../functional/reproduce/recording.ts';
import { type FunctionalRun, SEQUENCE_DEPTH } from '../../functional/reproduce/reproduce.ts';
import type { TraceOptions } from '../../functional/trace/bind.ts';
import type { CycleVisitor } from '../../functional/trace/replay.ts';
import { addOpenSlots, noOpenSlots } from '../../functional/trace/sensitisation.ts';
import { checkSpan, isWithin } from '../../functional/trace/spans.ts';
import { inputPorts } from '../../functional/trace/structure.ts';
import { readSource } from '../io/files.ts';
import { replayTrace } from './traces.ts';

/** What every analysis is given. Warnings go to `problems`. */
export interface TraceSetting {
  readonly circuit: Circuit;
  readonly options: TraceOptions;
  readonly problems: ProblemList;
}

/** `reproduce` keeps its stretch of the trace in memory: a byte for each input and stored bit in each cycle. */
const MAX_RECORDED_BYTES = 500_000_000;
const MAX_RECORDED_CYCLES = 200_000;

/** At least one of the stages has failed. */
export function readFailingStages(path: string): Stage[] {
  const { value: source, problems } = readSource(resolve(path));
  if (!source) throw new InputError(problems[0], problems[0].message);
  const stages = parseStages(source);
  if (stages.some(({ hasFailed }) => hasFailed)) return stages;
  const message =
    'No stage fails, so there is nothing to explain. A stage that is listed several times must fail in over half of its runs.';
  throw new InputError({ file: source.path, line: 1 }, message);
}

export async function recordStages(
  { circuit, options, problems }: TraceSetting,
  trace: string,
  stages: readonly Stage[],
  slotCycles: number,
): Promise<StagedRun> {
  const { activity, visit } = recordActivity(circuit, stages, slotCycles);
  const extent = await replayTrace(circuit, trace, options, visit, problems);
  for (const [index, stage] of stages.entries())
    checkSpan(`Stage ${quoted(stage.name)}`, stage, activity.stages[index].cycles, extent, stage);
  return { stages, checks: stages.map((stage) => checkedNodes(circuit, stage)), activity };
}

export async function gradeTraces(
  { circuit, options, problems }: TraceSetting,
  traces: readonly string[],
  { outputs, points }: { readonly outputs: readonly number[]; readonly points: number },
): Promise<Grading & ProposedPoints> {
  const chooser = points > 0 ? new PointChooser(circuit, outputs) : undefined;
  const registers = registersOf(circuit);
  const tests: FunctionalTest[] = [];
  for (const trace of traces) {
    const { activity, visit } = countTransitions(circuit, registers);
    const simulateFaults = chooser?.nextTrace();
    const visitBoth: CycleVisitor = (levels, moment) => {
      visit(levels, moment);
      simulateFaults?.(levels, moment);
    };
    await replayTrace(circuit, trace, options, visitBoth, problems);
    tests.push({ trace, activity });
  }
  const proposed = chooser?.propose(points) ?? { observationPoints: [] };
  return { ...gradeTests(circuit, registers, tests, outputs), ...proposed };
}

/** Records a stage, or else a span that may be open at either end. */
export async function recordRun(
  { circuit, options, problems }: TraceSetting,
  trace: string,
  span: Stage | Partial<Span>,
): Promise<FunctionalRun & { readonly firstCycle: number }> {
  const isStage = 'name' in span;
  const what = isStage ? `Stage ${quoted(span.name)}` : 'The stretch to reproduce';
  const location = isStage ? span : { file: resolve(trace), line: 1 };
  const ports = inputPorts(circuit);
  const most = Math.min(
    MAX_RECORDED_CYCLES,
    Math.floor(MAX_RECORDED_BYTES / (ports.length + circuit.states.count)),
  );
  const recording = emptyRecording();
  const open = noOpenSlots(circuit);
  let firstCycle = 0;
  const visit: CycleVisitor = (levels, moment) => {
    if (!isWithin(span, moment)) return;
    if (recording.states.length === 0) firstCycle = moment.cycle;
    else if (moment.followsGap)
      throw new InputError(
        location,
        `${what} has a gap where dumping was off. Keep to one side of it with --from and --to.`,
      );
    if (recording.states.length === most)
      throw new InputError(
        location,
        `${what} is over ${plural(most, 'cycle')} long. Narrow it with --from and --to.`,
      );
    recordCycle(recording, circuit, ports, levels);
    addOpenSlots(circuit, levels, open);
  };
  const extent = await replayTrace(circuit, trace, options, visit, problems);
  checkSpan(what, span, recording.states.length, extent, location);
  if (recording.states.length < SEQUENCE_DEPTH)
    throw new InputError(
      location,
      `${what} is too short to learn from: it needs ${SEQUENCE_DEPTH} cycles or more.`,
    );
  return { ...recording, circuit, clock: extent.clock, ports, open, firstCycle };
}
