/** Numbers a STIL file's signals, and resolves its groups to those numbers. */
import { NONE } from '../../design/circuit.ts';
import { LIMITS } from '../../formats/limits.ts';
import { InputError, quoted } from '../../formats/problems.ts';
import type { NumberFormat } from '../../formats/stil/data.ts';
import type {
  SignalAttributes,
  SignalDeclaration,
  SignalExpression,
  StilFile,
} from '../../formats/stil/syntax.ts';
import { didYouMean } from '../../formats/suggest.ts';
import type { Location } from '../../protocol/problem.ts';
import type { Signal } from '../program.ts';

/** Stands in a group for a supply or pseudo signal, whose characters are dropped. */
export const IGNORED_SIGNAL = -1;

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
  /** By scan-in: the other end of its chain. */
  readonly scanOutOf = new Map<number, number>();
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
        own.hasDefaultLevel ??= group.hasDefaultLevel;
      }
    }
    for (const chain of stil.chains.values()) {
      this.scanOutOf.set(this.pin(chain.scanIn, chain), this.pin(chain.scanOut, chain));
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
}
