/** Sorts a program's patterns into groups that run the same sequence of cycles, and so share one graph. */
import type { Circuit } from '../../design/circuit.ts';
import type { Step, TesterProgram, WaveformTable } from '../program.ts';

export interface Lane {
  readonly pattern: number;
  readonly firstCycle: number;
  readonly steps: readonly Step[];
}

export interface LaneGroup {
  readonly lanes: readonly Lane[];
  /** The cycle, relative to a lane's first, in which its steps begin. */
  readonly startCycle: number;
  /** The first of a lane's steps whose compares are its own. */
  readonly ownStep: number;
}

export const hasScan = (program: TesterProgram): boolean =>
  program.steps.some((step) => step.role === 'shift');

export function groupLanes(circuit: Circuit, program: TesterProgram): LaneGroup[] {
  if (program.patterns.length === 0) return [];
  const isScan = hasScan(program);
  if (!isScan && circuit.states.count > 0) {
    // With no load to cut it off, each pattern starts where the last one ended.
    return [{ lanes: [{ pattern: 0, firstCycle: 0, steps: program.steps }], startCycle: 0, ownStep: 0 }];
  }

  const timings = program.tables.map(timingOf);
  const timingIds = timings.map((timing) => timings.indexOf(timing));
  const groups: LaneGroup[] = [];
  const openLanes = new Map<string, Lane[]>();
  program.patterns.forEach(({ firstStep, ownStep, endStep }, pattern) => {
    const steps = program.steps.slice(firstStep, endStep);
    if (steps.length === 0) return;
    const { firstCycle } = steps[0];
    // Without scan, the vector before a pattern is what launches its transitions.
    if (!isScan) steps.unshift(lastCycleOf(program.steps[Math.max(0, firstStep - 1)]));
    const own = isScan ? ownStep - firstStep : 1;
    const key = `${own} ${shapeOf(steps, timingIds)}`;
    let lanes = openLanes.get(key);
    if (!lanes) {
      lanes = [];
      openLanes.set(key, lanes);
      groups.push({ lanes, startCycle: isScan ? 0 : -1, ownStep: own });
    }
    lanes.push({ pattern, firstCycle, steps });
  });
  return groups;
}

/** The length of a final shift is left out: a shorter unload is the same test with fewer compares. */
function shapeOf(steps: readonly Step[], timingIds: readonly number[]): string {
  const parts = steps.map((step, index) => {
    const isOpenEnded = step.role === 'shift' && index === steps.length - 1;
    return `${step.role}:${timingIds[step.table]}:${isOpenEnded ? '' : step.cycles}`;
  });
  return parts.join(' ');
}

function timingOf(table: WaveformTable): string {
  const times = new Set<number>();
  for (const waveforms of table.waveforms) {
    waveforms.forEach((waveform) => {
      for (const drive of waveform?.drives ?? []) times.add(drive.timeNs);
      if (waveform?.strobe) times.add(waveform.strobe.timeNs);
    });
  }
  return `${table.periodNs} ${[...times].sort((a, b) => a - b).join(' ')}`;
}

function lastCycleOf(step: Step): Step {
  const streams = step.streams.map(({ signal, characters }) => ({
    signal,
    characters: characters.subarray(-1),
  }));
  return { ...step, cycles: 1, streams };
}
