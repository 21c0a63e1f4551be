/** Numbers a STIL file's signals, and resolves its groups and waveform tables to those numbers. */
import { NONE } from '../../design/circuit.ts';
import { LIMITS } from '../../formats/limits.ts';
import { InputError, quoted } from '../../formats/problems.ts';
import type { NumberFormat } from '../../formats/stil/data.ts';
import type {
  SignalAttributes,
  SignalDeclaration,
  SignalExpression,
  StilFile,
  TableDeclaration,
} from '../../formats/stil/syntax.ts';
import { timeInNs } from '../../formats/stil/time.ts';
import { didYouMean } from '../../formats/suggest.ts';
import type { Location } from '../../protocol/problem.ts';
import type { Drive, Signal, Strobe, Waveform, WaveformTable } from '../program.ts';

/** Stands in a group for a supply or pseudo signal, whose characters are dropped. */
export const IGNORED_SIGNAL = -1;

const DRIVES = new Map(
  Object.entries<Drive['level']>({
    D: '0',
    U: '1',
    Z: 'Z',
    N: 'X',
    ForceDown: '0',
    ForceUp: '1',
    ForceOff: 'Z',
    ForceUnknown: 'X',
  }),
);
const STROBES = new Map(
  Object.entries<Strobe['level']>({
    L: '0',
    H: '1',
    T: 'Z',
    l: '0',
    h: '1',
    t: 'Z',
    CompareLow: '0',
    CompareHigh: '1',
    CompareOff: 'Z',
    CompareLowWindow: '0',
    CompareHighWindow: '1',
    CompareOffWindow: 'Z',
  }),
);

/** `d[7..0]` is eight names, in the order written. */
function expandRange(name: string, location: Location): string[] {
  const [, stem, from, to] = /^(.*)\[(\d+)\.\.(\d+)\]$/.exec(name) ?? [];
  if (stem === undefined) return [name];
  const [left, right] = [Number(from), Number(to)];
  if (Math.abs(left - right) >= LIMITS.busWidth)
    throw new InputError(location, `A bus may be at most ${LIMITS.busWidth} bits wide.`);
  return Array.from(
    { length: Math.abs(left - right) + 1 },
    (_, offset) => `${stem}[${left + Math.sign(right - left) * offset}]`,
  );
}

export class SignalTable {
  readonly signals: Signal[] = [];
  /** By signal: its own attributes, and those of the groups that it is in. */
  readonly attributes: SignalAttributes[] = [];
  private readonly members = new Map<string, readonly number[]>();

  constructor(private readonly stil: StilFile) {
    for (const declaration of stil.signals) this.declare(declaration);
    for (const [name, group] of stil.groups) {
      const signals = this.resolve(group.members, group);
      this.members.set(name, signals);
      for (const own of signals.flatMap((signal) => this.attributes[signal] ?? [])) {
        if (group.characterMap)
          own.characterMap = new Map([...group.characterMap, ...(own.characterMap ?? [])]);
        own.scan ??= group.scan;
      }
    }
    for (const chain of stil.chains.values()) {
      const ends = [
        ['in', chain.scanIn],
        ['out', chain.scanOut],
      ] as const;
      for (const [scan, pin] of ends) {
        const own = this.attributes[this.pin(pin, chain)];
        if (!own) continue;
        own.scan = scan;
        own.scanLength ??= chain.length;
      }
    }
  }

  /** A signal that two included files both declare is one signal. */
  private declare({ name: written, direction, file, line, ...attributes }: SignalDeclaration): void {
    const names = expandRange(written, { file, line });
    for (const name of names) {
      if (this.members.has(name)) continue;
      if (this.signals.length === LIMITS.busWidth)
        throw new InputError({ file, line }, `There may be at most ${LIMITS.busWidth} signals.`);
      this.members.set(name, [direction === 'none' ? IGNORED_SIGNAL : this.signals.length]);
      if (direction === 'none') continue;
      this.signals.push({ name, direction, file, line });
      this.attributes.push({ ...attributes });
    }
    const bus = written.slice(0, written.lastIndexOf('['));
    if (names.length > 1 && !this.members.has(bus))
      this.members.set(
        bus,
        names.flatMap((name) => this.members.get(name) ?? []),
      );
  }

  /** The signal of that name, or NONE. */
  pin(name: string | undefined, location: Location): number {
    return name === undefined ? NONE : (this.resolve([{ name, isRemoved: false }], location)[0] ?? NONE);
  }

  /** Whether the data passed for it are expected values. */
  isRead(signal: number): boolean {
    const { direction } = this.signals[signal];
    return direction === 'output' || (direction === 'inout' && this.attributes[signal].scan === 'out');
  }

  resolve(expression: SignalExpression, location: Location): readonly number[] {
    const known = expression.length === 1 ? this.members.get(expression[0].name) : undefined;
    if (known) return known;
    const signals = new Set<number>();
    let ignored = 0;
    for (const { name: written, isRemoved } of expression) {
      for (const name of expandRange(written, location)) {
        const members = this.members.get(name);
        if (!members)
          throw new InputError(
            location,
            `${quoted(name)} is not a declared signal or group.${didYouMean(name, this.members.keys())}`,
          );
        for (const signal of members) {
          if (isRemoved) signals.delete(signal);
          else signals.add(signal === IGNORED_SIGNAL ? --ignored : signal);
        }
      }
    }
    return [...signals].map((signal) => Math.max(signal, IGNORED_SIGNAL));
  }

  numberFormat(expression: SignalExpression, signals: readonly number[]): NumberFormat {
    const group = this.stil.groups.get(expression[0]?.name);
    const own = signals.length === 1 ? this.attributes[signals[0]] : undefined;
    return {
      base: group?.base ?? own?.base,
      alignment: group?.alignment ?? own?.alignment,
      width: signals.length === 1 ? (group?.scanLength ?? own?.scanLength ?? 1) : signals.length,
    };
  }

  table(name: string, declaration: TableDeclaration): WaveformTable {
    const time = (text: string, location: Location): number => timeInNs(text, this.stil.variables, location);
    const lineage = [declaration];
    for (let { inherits } = declaration; inherits !== undefined; inherits = lineage[0].inherits) {
      const parent = this.stil.tables.get(inherits);
      if (!parent || lineage.includes(parent))
        throw new InputError(lineage[0], `Table ${quoted(inherits)} is missing, or inherits from itself.`);
      lineage.unshift(parent);
    }
    const waveforms = this.signals.map((): (Waveform | undefined)[] => []);
    for (const waveform of lineage.flatMap((table) => table.waveforms)) {
      const events = waveform.events
        .map(({ time: text, kinds }) => ({ timeNs: time(text, waveform), kinds }))
        .sort((a, b) => a.timeNs - b.timeNs);
      [...waveform.characters].forEach((character, index) => {
        const timed = <Level>(levels: ReadonlyMap<string, Level>): { timeNs: number; level: Level }[] =>
          events.flatMap(({ timeNs, kinds }) => {
            const level = levels.get(kinds[index] ?? kinds[0]);
            return level === undefined ? [] : [{ timeNs, level }];
          });
        const [strobe] = timed(STROBES);
        const meaning: Waveform = { drives: timed(DRIVES), ...(strobe ? { strobe } : {}) };
        for (const signal of this.resolve(waveform.signals, waveform)) {
          if (signal !== IGNORED_SIGNAL) waveforms[signal][character.charCodeAt(0) & 0xff] = meaning;
        }
      });
    }
    const period = lineage.findLast((table) => table.period !== undefined)?.period ?? '0';
    return { name, periodNs: time(period, declaration), waveforms };
  }
}
