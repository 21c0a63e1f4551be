/** Turns the characters of a group's lanes into timed events on literals, one plan for each step. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { FALSE, type LogicBuilder, TRUE, UNKNOWN } from '../../design/logic.ts';
import type { Step, TesterProgram } from '../program.ts';
import { BitTable, type LaneCharacters, packColumns, uniformLevel } from './bitTable.ts';
import type { LaneGroup } from './laneGroups.ts';
import { CharacterMeanings, type Meaning } from './meanings.ts';
import type { Wiring } from './wiring.ts';

export interface PlannedDrive {
  /** The circuit's source node. */
  readonly node: number;
  /** One literal for all of the step's cycles, or one for each. */
  readonly literals: Int32Array;
}

export interface PlannedStrobe {
  readonly readNodes: readonly number[];
  readonly signal: number;
  /** Cycle t of the step is compare `firstBit` + t; NONE when the compare belongs to the previous pattern. */
  readonly firstBit: number;
  /** In place of `firstBit`, where the passes of a Shift block are joined: the compare of each, or NONE. */
  readonly bits?: Int32Array;
}

/** Strobes see the circuit as it was before the drives of the same moment. */
export interface Moment {
  readonly timeNs: number;
  readonly strobes: PlannedStrobe[];
  readonly drives: PlannedDrive[];
}

export interface StepPlan {
  readonly role: Step['role'];
  readonly cycles: number;
  readonly periodNs: number;
  readonly moments: readonly Moment[];
  readonly pass?: Step['pass'];
}

export interface GroupPlan {
  readonly steps: readonly StepPlan[];
  /** Each bit's `literal` is its source in the graph. */
  readonly stimulus: BitTable;
  /** Each bit's `literal` is filled in by the run, with what the tester reads. */
  readonly compares: BitTable;
  /** As in `Wiring`. */
  readonly neverDriven: readonly number[];
}

export interface TestSetting {
  readonly circuit: Circuit;
  readonly program: TesterProgram;
  readonly wiring: Wiring;
}

const CONSTANT_OF_LEVEL = [FALSE, TRUE, UNKNOWN];

/** Scan data is stimulus even where all lanes agree, unless `foldsStreams` asks for constants. */
export function planGroup(
  setting: TestSetting,
  group: LaneGroup,
  graph: LogicBuilder,
  { foldsStreams }: { foldsStreams: boolean },
): GroupPlan {
  const planner = new Planner(setting, group.lanes.length, graph, foldsStreams);
  let cycle = group.startCycle;
  const steps = group.lanes[0].steps.map((_, index) => {
    const laneSteps = group.lanes.map((lane) => lane.steps[index]);
    const plan = planner.plan(laneSteps, cycle, index >= group.ownStep);
    cycle += plan.cycles;
    return plan;
  });
  return {
    steps,
    stimulus: planner.stimulus,
    compares: planner.compares,
    neverDriven: setting.wiring.neverDriven,
  };
}

/** Idle vectors after the file's last unload capture nothing that is ever read. */
export function lastCaptureOf({ steps }: GroupPlan): number {
  const lastShift = steps.findLastIndex(({ role }) => role === 'shift');
  const firstShift = steps.findIndex(({ role }) => role === 'shift');
  const beforeUnload = steps.findLastIndex(({ role }, index) => role === 'capture' && index < lastShift);
  return beforeUnload > firstShift ? beforeUnload : steps.findLastIndex(({ role }) => role === 'capture');
}

class Planner {
  readonly stimulus: BitTable;
  readonly compares: BitTable;
  private readonly meanings: CharacterMeanings;
  /** By driven node: its latest values and their literal. */
  private readonly held = new Map<number, { column: Int32Array; literal: number }>();

  constructor(
    private readonly setting: TestSetting,
    private readonly lanes: number,
    private readonly graph: LogicBuilder,
    private readonly foldsStreams: boolean,
  ) {
    this.stimulus = new BitTable(lanes);
    this.compares = new BitTable(lanes);
    this.meanings = new CharacterMeanings(setting.program);
  }

  plan(steps: readonly Step[], firstCycle: number, isOwned: boolean): StepPlan {
    const { circuit, program, wiring } = this.setting;
    const cycles = steps.reduce((longest, step) => Math.max(longest, step.cycles), 0);
    const tables = [...new Set(steps.map((step) => step.table))];
    const streams = streamsBySignal(steps);
    const moments = new Map<number, Moment>();
    const at = (timeNs: number): Moment => {
      if (!moments.has(timeNs)) moments.set(timeNs, { timeNs, strobes: [], drives: [] });
      return moments.get(timeNs) as Moment;
    };

    for (let signal = 0; signal < program.signals.length; signal++) {
      const source: LaneCharacters = { steps, signal, streams: streams.get(signal), cycles };
      const port = circuit.ports[wiring.portOfSignal[signal]];
      for (const aspect of ['level', 'enable'] as const) {
        const node = (aspect === 'level' ? port?.driveNode : port?.enableNode) ?? NONE;
        if (node === NONE) continue;
        for (const meaning of this.meanings.of(signal, aspect, tables)) {
          const literals = this.drive(node, source, meaning, firstCycle);
          if (literals) at(meaning.timeNs).drives.push({ node, literals });
        }
      }
      const readNodes = wiring.readNodes[signal];
      if (readNodes.length === 0) continue;
      const isScanOut =
        source.streams !== undefined || program.chains.some((chain) => chain.scanOut === signal);
      for (const meaning of this.meanings.of(signal, 'strobe', tables)) {
        const firstBit = isOwned ? this.compare(source, meaning, firstCycle) : NONE;
        // A scan-out is planned even where nothing is compared, because the chains are traced from it.
        if (firstBit !== NONE || (isScanOut && steps[0].role === 'shift')) {
          at(meaning.timeNs).strobes.push({ readNodes, signal, firstBit });
        }
      }
    }
    const inOrder = [...moments.values()].sort((a, b) => a.timeNs - b.timeNs);
    const { role, pass } = steps[0];
    return { role, pass, cycles, periodNs: program.tables[tables[0]].periodNs, moments: inOrder };
  }

  private drive(
    node: number,
    source: LaneCharacters,
    meaning: Meaning,
    cycle: number,
  ): Int32Array | undefined {
    const held = this.held.get(node);
    const { words, isSilent } = packColumns(source, meaning, held?.column);
    if (isSilent) return undefined;
    const width = this.stimulus.wordsPerBit;
    const column = words.subarray(words.length - width);
    let literals: Int32Array;
    if (source.streams && !this.foldsStreams) {
      const first = this.stimulus.append(words, cycle, source.signal);
      literals = new Int32Array(source.cycles).map((_, offset) => this.sourceFor(first + offset));
    } else if (!source.streams && held?.column.every((word, index) => word === column[index])) {
      literals = Int32Array.of(held.literal);
    } else {
      literals = new Int32Array(words.length / width).map((_, offset) => {
        const values = words.subarray(offset * width, (offset + 1) * width);
        const level = uniformLevel(values, this.lanes);
        if (level !== undefined) return CONSTANT_OF_LEVEL[level];
        return this.sourceFor(this.stimulus.append(values, cycle + offset, source.signal));
      });
    }
    this.held.set(node, { column, literal: literals[literals.length - 1] });
    return literals;
  }

  private sourceFor(bit: number): number {
    const literal = this.graph.addSource();
    this.stimulus.literal[bit] = literal;
    return literal;
  }

  private compare(source: LaneCharacters, meaning: Meaning, cycle: number): number {
    const { words, isSilent } = packColumns(source, meaning, undefined);
    if (isSilent) return NONE;
    const first = this.compares.append(words, cycle, source.signal);
    if (!source.streams) {
      for (let repeat = 1; repeat < source.cycles; repeat++) {
        this.compares.append(words, cycle + repeat, source.signal);
      }
    }
    return first;
  }
}

/** By signal, then by lane. */
function streamsBySignal(steps: readonly Step[]): Map<number, (Uint8Array | undefined)[]> {
  const bySignal = new Map<number, (Uint8Array | undefined)[]>();
  steps.forEach((step, lane) => {
    for (const { signal, characters } of step.streams) {
      const byLane = bySignal.get(signal) ?? new Array(steps.length);
      byLane[lane] = characters;
      bySignal.set(signal, byLane);
    }
  });
  return bySignal;
}
