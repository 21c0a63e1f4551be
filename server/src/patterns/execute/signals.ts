/** Numbers a STIL file's signals, and resolves its groups and waveform tables to those numbers. */
import { LIMITS } from '../../formats/limits.ts';
import { InputError, quoted } from '../../formats/problems.ts';
import type {
  SignalAttributes,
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
    for (const { name: written, direction, file, line, ...attributes } of stil.signals) {
      for (const name of expandRange(written, { file, line })) {
        this.members.set(name, [direction === 'none' ? IGNORED_SIGNAL : this.signals.length]);
        if (direction === 'none') continue;
        this.signals.push({ name, direction, file, line });
        this.attributes.push({ ...attributes });
      }
    }
    for (const [name, group] of stil.groups) {
      const signals = this.resolve(group.members, group);
      this.members.set(name, signals);
      for (const signal of signals.filter((member) => member !== IGNORED_SIGNAL)) {
        this.attributes[signal].characterMap ??= group.characterMap;
        this.attributes[signal].isScan ||= group.isScan;
      }
    }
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

  baseOf(expression: SignalExpression, signals: readonly number[]): SignalAttributes['base'] {
    return (
      this.stil.groups.get(expression[0]?.name)?.base ??
      (signals.length === 1 ? this.attributes[signals[0]]?.base : undefined)
    );
  }

  table(name: string, declaration: TableDeclaration): WaveformTable {
    const time = (text: string, location: Location): number => timeInNs(text, this.stil.variables, location);
    const parent = this.stil.tables.get(declaration.inherits ?? '');
    const waveforms = this.signals.map((): (Waveform | undefined)[] => []);
    for (const waveform of [...(parent?.waveforms ?? []), ...declaration.waveforms]) {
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
    return {
      name,
      periodNs: time(declaration.period, declaration) || time(parent?.period ?? '0', declaration),
      waveforms,
    };
  }
}
