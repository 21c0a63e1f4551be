/**
 * Tessent ASCII patterns are lists of events, whose times give only their order. Here they are packed into cycles
 * as a tester's timeplate would: inputs, then the strobe, then a clock pulse.
 */
import { LIMITS } from '../../formats/limits.ts';
import { InputError, plural, quoted } from '../../formats/problems.ts';
import type { AsciiStatement } from '../../formats/tessentAscii/parser.ts';
import {
  type AsciiChain,
  type AsciiProcedure,
  type AsciiSetup,
  countIn,
} from '../../formats/tessentAscii/setup.ts';
import type { Location } from '../../protocol/problem.ts';
import { missing, tooLong } from '../execute/routines.ts';

/** A level, or the next bit of a chain's data. */
export type EventValue = string | AsciiChain;

export interface EventCycle extends Location {
  /** By pin. The first are the inputs at the start of the cycle; each of the others is a later edge. */
  readonly edges: Map<number, EventValue>[];
  /** By pin, with how many later edges come before the strobe. */
  readonly measures: Map<number, { readonly value: EventValue; readonly afterEdges: number }>;
  /** Of a shift procedure: how often it is applied. */
  shifts?: number;
}

const MAX_NESTING = 10;
/** They give real times, or say nothing of the pins. */
const WITHOUT_EFFECT = new Set(['period', 'timeplate', 'measure_iddq']);

const timeOf = ({ words }: AsciiStatement): number => Number(words.at(-1));

/** Throws InputError. */
export class CyclePacker {
  private readonly cycles: EventCycle[] = [];
  private open: EventCycle | undefined;
  /** The time of the open cycle's latest force. */
  private forcedAt: number | undefined;
  /** The clocks that the open cycle has switched on and not yet off. */
  private readonly active = new Set<number>();

  /** With `isOneCycle`, as in a shift procedure, all the events share a cycle. */
  constructor(
    private readonly setup: AsciiSetup,
    private readonly isOneCycle = false,
    private readonly depth = 0,
  ) {}

  pack(events: readonly AsciiStatement[]): EventCycle[] {
    for (const event of events) this.add(event);
    return this.cycles;
  }

  private add(event: AsciiStatement): void {
    const { keyword, words } = event;
    if (keyword === 'force') this.force(event, this.valuesOf(event), timeOf(event));
    else if (keyword === 'force_sci') {
      const chain = this.chainOf(event);
      this.force(event, [[chain.scanIn, chain]], timeOf(event));
    } else if (keyword === 'measure' || keyword === 'expect') this.measure(event, this.valuesOf(event));
    else if (keyword === 'measure_sco') {
      const chain = this.chainOf(event);
      this.measure(event, [[chain.scanOut, chain]]);
    } else if (keyword === 'pulse') this.pulse(event);
    else if (keyword === 'apply') this.apply(event, countIn(event, words.length > 2 ? words[1] : '1'));
    else if (!WITHOUT_EFFECT.has(keyword))
      throw new InputError(
        event,
        `The event ${quoted(keyword)} is not read. Write the patterns as STIL or WGL.`,
      );
  }

  private valuesOf(event: AsciiStatement): [number, string][] {
    const pins = this.setup.pinsOf(event.words[0], event);
    const levels = levelsIn(event.words[1] ?? '', event);
    if (levels.length === pins.length) return pins.map((pin, at) => [pin, levels[at]]);
    throw new InputError(
      event,
      `This event has ${plural(levels.length, 'value')} for ${plural(pins.length, 'pin')}.`,
    );
  }

  private chainOf(event: AsciiStatement): AsciiChain {
    const name = event.words[0] ?? '';
    const chain = this.setup.chains.get(name);
    if (!chain) throw missing('scan chain', { ...event, name }, this.setup.chains.keys());
    return chain;
  }

  private cycleFor({ file, line }: Location, startsAnother: boolean): EventCycle {
    if (this.open && (!startsAnother || this.isOneCycle)) return this.open;
    this.open = { file, line, edges: [new Map()], measures: new Map() };
    this.cycles.push(this.open);
    this.forcedAt = undefined;
    this.active.clear();
    return this.open;
  }

  private force(at: Location, values: readonly (readonly [number, EventValue])[], time: number): void {
    const isOn = ([pin, value]: (typeof values)[number]): boolean =>
      value === { 0: '1', 1: '0' }[this.setup.pins[pin].offState ?? ''];
    const clocks = values.filter((entry) => isOn(entry) || this.active.has(entry[0]));
    const inputs = values.filter((entry) => !clocks.includes(entry));
    const { open } = this;
    const isLater = time !== (this.forcedAt ?? time);
    const isUnderWay = open !== undefined && (open.edges.length > 1 || open.measures.size > 0);
    const hasPulsed = open !== undefined && open.edges.length > 1 && this.active.size === 0;
    const startsAnother = inputs.length > 0 ? isLater || isUnderWay : isLater && hasPulsed;
    const { edges } = this.cycleFor(at, startsAnother);

    const isEdge = this.isOneCycle && (isLater || edges.length > 1);
    if ((isEdge || clocks.length > 0) && (edges.length === 1 || isLater)) edges.push(new Map());
    for (const [pin, value] of inputs) edges[isEdge ? edges.length - 1 : 0].set(pin, value);
    for (const entry of clocks) {
      edges[edges.length - 1].set(...entry);
      if (isOn(entry)) this.active.add(entry[0]);
      else this.active.delete(entry[0]);
    }
    this.forcedAt = time;
  }

  /** Pulses with one time share their edges. */
  private pulse(event: AsciiStatement): void {
    const [pin] = this.setup.pinsOf(event.words[0], event);
    const { offState, name } = this.setup.pins[pin];
    if (offState === undefined)
      throw new InputError(event, `${quoted(name)} is pulsed, but not declared as a clock.`);
    const hasEdges = this.open !== undefined && this.open.edges.length > 1;
    const isWithOthers = hasEdges && this.active.size === 0 && timeOf(event) === this.forcedAt;
    const { edges } = this.cycleFor(event, hasEdges && !isWithOthers);
    if (!isWithOthers) edges.push(new Map(), new Map());
    edges[edges.length - 2].set(pin, offState === '0' ? '1' : '0');
    edges[edges.length - 1].set(pin, offState);
    this.forcedAt = timeOf(event);
  }

  private measure(at: Location, values: readonly (readonly [number, EventValue])[]): void {
    const isMeasured = ([pin]: (typeof values)[number]): boolean => this.open?.measures.has(pin) ?? false;
    if (this.isOneCycle && values.some(isMeasured))
      throw new InputError(at, 'Only one measure of a pin in each cycle is read.');
    const { edges, measures } = this.cycleFor(at, values.some(isMeasured));
    for (const [pin, value] of values) measures.set(pin, { value, afterEdges: edges.length - 1 });
  }

  private apply(event: AsciiStatement, times: number): void {
    const { setup, depth } = this;
    const { type, events } = procedureOf(setup, event);
    if (depth === MAX_NESTING || this.isOneCycle)
      throw new InputError(event, 'This procedure applies itself, or is applied within a cycle.');
    const cycles = new CyclePacker(setup, type === 'shift', depth + 1).pack(events);
    if (type === 'shift') this.cycles.push(...cycles.map((cycle) => ({ ...cycle, shifts: times })));
    else if (this.cycles.length + times * cycles.length > LIMITS.steps) throw tooLong(event);
    else for (let pass = 0; pass < times; pass++) for (const cycle of cycles) this.cycles.push(cycle);
    this.open = undefined;
    this.forcedAt = undefined;
    this.active.clear();
  }
}

export function procedureOf({ procedures }: AsciiSetup, apply: AsciiStatement): AsciiProcedure {
  const name = apply.words[0] ?? '';
  const procedure = procedures.get(name);
  if (!procedure) throw missing('procedure', { ...apply, name }, procedures.keys());
  return procedure;
}

/** In upper case, without blanks. */
export function levelsIn(written: string, at: Location): string {
  const levels = written.replace(/\s/g, '').toUpperCase();
  const stranger = /[^01XZ]/.exec(levels)?.[0];
  if (stranger) throw new InputError(at, `${quoted(stranger)} is not one of the values 0, 1, X and Z.`);
  return levels;
}
