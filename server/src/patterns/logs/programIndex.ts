/** Finds a program's pins, chains and patterns by the names and numbers that logs give them. */
import { NONE } from '../../design/circuit.ts';
import type { Section } from '../../formats/logs/failLog.ts';
import type { DeclaredChain, TesterProgram } from '../program.ts';
import type { StepRange } from '../testerBits.ts';

/** Stands for a name or number that several things share. */
export const AMBIGUOUS = -2;

/** Without what logs add or drop: case, an escaping backslash, the course form's serial, or angle brackets for square ones. */
const looseName = (name: string): string =>
  name
    .normalize()
    .toLowerCase()
    .replace(/^\\|\(\d+\)$/g, '')
    .replace(/<(\d+)>$/, '[$1]');

class NameIndex {
  private readonly exact = new Map<string, number>();
  private readonly loose = new Map<string, number>();

  /** Of two with one name, the later wins. */
  constructor(entries: readonly (readonly [string, number])[]) {
    for (const [name, value] of entries) this.exact.set(name, value);
    for (const [name, value] of this.exact) {
      const key = looseName(name);
      this.loose.set(key, (this.loose.get(key) ?? value) === value ? value : AMBIGUOUS);
    }
  }

  get names(): string[] {
    return [...this.exact.keys()];
  }

  get(name: string): number | undefined {
    const value = this.exact.get(name) ?? this.loose.get(looseName(name));
    return value === AMBIGUOUS ? undefined : value;
  }
}

export class ProgramIndex {
  private static readonly known = new WeakMap<TesterProgram, ProgramIndex>();

  /** To signals. Where a pin is meant, a chain's name stands for its scan-out. */
  readonly pins: NameIndex;
  readonly scanOuts: NameIndex;
  readonly chainOfSignal: ReadonlyMap<number, DeclaredChain>;
  readonly odometers = new Map<string, StepRange>();
  readonly hasChainSection: boolean;
  readonly highestNumber = { chain: Number.NEGATIVE_INFINITY, scan: Number.NEGATIVE_INFINITY };
  private readonly patterns = { chain: new Map<number, number>(), scan: new Map<number, number>() };

  static of(program: TesterProgram): ProgramIndex {
    const index = ProgramIndex.known.get(program) ?? new ProgramIndex(program);
    ProgramIndex.known.set(program, index);
    return index;
  }

  private constructor(readonly program: TesterProgram) {
    const chains = program.chains.filter(({ scanOut }) => scanOut !== NONE);
    const byChain = chains.map(({ name, scanOut }) => [name, scanOut] as const);
    const outputs = program.signals.flatMap(({ name, direction }, signal) =>
      direction === 'input' ? [] : [[name, signal] as const],
    );
    this.chainOfSignal = new Map(chains.map((chain) => [chain.scanOut, chain]));
    this.pins = new NameIndex([...byChain, ...outputs]);
    this.scanOuts = new NameIndex([
      ...outputs.filter(([, signal]) => this.chainOfSignal.has(signal)),
      ...byChain,
    ]);
    program.patterns.forEach(({ section, number, odometers = [], endStep }, index) => {
      this.patterns[section].set(number, this.patterns[section].has(number) ? AMBIGUOUS : index);
      this.highestNumber[section] = Math.max(this.highestNumber[section], number);
      odometers.forEach(({ name, step }, at) => {
        const end = odometers[at + 1]?.step ?? endStep;
        this.odometers.set(name, [this.odometers.get(name)?.[0] ?? step, end]);
      });
    });
    this.hasChainSection = this.patterns.chain.size > 0;
  }

  /** An index into the patterns, or AMBIGUOUS. A file with no chain section numbers its chain test among the others. */
  pattern(section: Section | undefined, number: number): number | undefined {
    return this.patterns[section === 'chain' && this.hasChainSection ? 'chain' : 'scan'].get(number);
  }
}
