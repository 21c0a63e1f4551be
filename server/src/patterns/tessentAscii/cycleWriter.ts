/** Gives packed cycles their times, and records them as steps. The times are nominal: the file has no real ones. */
import { InputError } from '../../formats/problems.ts';
import type { AsciiChain, AsciiPin } from '../../formats/tessentAscii/setup.ts';
import { PLAIN_PERIOD_NS } from '../plainProgram.ts';
import type { Step, Stream, WaveformTable } from '../program.ts';
import { CharacterTable, type PinTiming, translate, UNCHANGED } from '../record/characterTable.ts';
import type { Recorder } from '../record/recorder.ts';
import type { EventCycle, EventValue } from './cycles.ts';

const EDGE_TIMES_NS = [0, 45, 55, 60, 65, 70, 75, 80, 85, 90, 95];
/** Before the first edge, or just after one of the others. */
const strobeNs = (afterEdges: number): number => (afterEdges === 0 ? 40 : EDGE_TIMES_NS[afterEdges] + 4);

/** The next `count` bits to shift into a chain, or to expect from it. */
export type ScanData = (chain: AsciiChain, side: 'load' | 'unload', count: number) => string;

export class CycleWriter {
  readonly tables: readonly WaveformTable[];
  /** For other cycles and for shifts; then by pin, and by the edges before its strobe. */
  private readonly timings: readonly (readonly PinTiming[])[][];
  /** By pin: what the last force left. */
  private readonly levels: string[];

  constructor(
    private readonly pins: readonly AsciiPin[],
    private readonly recorder: Recorder,
  ) {
    const tables = ['cycle', 'shift'].map((name) => new CharacterTable(name, PLAIN_PERIOD_NS, pins));
    this.tables = tables.map(({ table }) => table);
    this.timings = tables.map((table) =>
      pins.map((_, pin) =>
        EDGE_TIMES_NS.map((_time, edges) => table.timing(pin, EDGE_TIMES_NS, strobeNs(edges))),
      ),
    );
    const idle = { input: 'X', inout: 'Z', output: UNCHANGED };
    this.levels = pins.map(({ offState, direction }) => offState ?? idle[direction]);
  }

  /** Throws InputError. */
  write(
    cycle: EventCycle,
    role: Step['role'],
    data: ScanData,
    origin = cycle as Pick<EventCycle, 'file' | 'line'>,
  ): void {
    if (cycle.edges.length > EDGE_TIMES_NS.length)
      throw new InputError(
        cycle,
        `A cycle may have at most ${EDGE_TIMES_NS.length} times at which pins change.`,
      );
    const { shifts: cycles = 1 } = cycle;
    if (cycles === 0) return;
    const table = role === 'shift' ? 1 : 0;
    const streams: Stream[] = [];
    const characters = Uint8Array.from(this.pins, (_, pin) => {
      const forced = this.forcesOf(cycle, pin);
      const { value: measured = 'X', afterEdges = 0 } = cycle.measures.get(pin) ?? {};
      const character = (bit: string): number => {
        const level = (value: EventValue): string => (typeof value === 'string' ? value : bit);
        const levels = forced.map(level).join('').padEnd(EDGE_TIMES_NS.length, UNCHANGED);
        return this.timings[table][pin][afterEdges].character(levels, level(measured));
      };
      const loaded = forced.find((value) => typeof value !== 'string');
      const chain = loaded ?? measured;
      const bits = typeof chain === 'string' ? 'X' : data(chain, loaded ? 'load' : 'unload', cycles);
      if (typeof chain !== 'string' && role === 'shift')
        streams.push({ signal: pin, characters: translate(bits, character) });
      const last = forced.findLast((value) => value !== UNCHANGED) ?? UNCHANGED;
      this.levels[pin] = typeof last === 'string' ? last : bits[bits.length - 1];
      return character(bits[0]);
    });
    this.recorder.add(origin, { cycles, table, role, characters, streams });
  }

  /**
   * One for each edge. Every cycle drives each pin from its start, so that a pattern can be simulated alone; but
   * a repeated cycle must not undo what its own edges left.
   */
  private forcesOf({ edges, shifts = 1 }: EventCycle, pin: number): EventValue[] {
    const forced = edges.map((edge) => edge.get(pin) ?? UNCHANGED);
    const last = forced.findLast((value) => value !== UNCHANGED) ?? this.levels[pin];
    if (forced[0] === UNCHANGED && (shifts === 1 || last === this.levels[pin])) forced[0] = this.levels[pin];
    return forced;
  }
}
