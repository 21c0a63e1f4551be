/** A cell that no library defines, and the functions that its name and pins may stand for. */
import type { Direction } from '../circuit.ts';

export interface UnknownPin {
  readonly name: string;
  readonly width: number;
  readonly direction: Direction;
}

export interface UnknownCell {
  readonly name: string;
  readonly pins: readonly UnknownPin[];
}

/** Liberty attributes by name, such as `function`. */
export type Attributes = Readonly<Record<string, string | undefined>>;

export interface Behaviour {
  /** By pin. An output that is left out is X. */
  readonly outputs: Readonly<Record<string, Attributes>>;
  /** Functions name stored bit k `IQk`. */
  readonly storage?: readonly { readonly type: 'ff' | 'latch'; readonly attributes: Attributes }[];
}

/** One way to settle a doubt. `stretch` counts the points in which it goes against the name; 0 is a likely one. */
export interface Option<T> {
  readonly value: T;
  readonly stretch: number;
}

export type Reading = Option<Behaviour>;

export const MAX_STRETCH = 2;

export function options<T>(likely: readonly T[], possible: readonly T[] = []): Option<T>[] {
  return [
    ...likely.map((value) => ({ value, stretch: 0 })),
    ...possible.map((value) => ({ value, stretch: 1 })),
  ];
}

/** A yes or no. If the name does not settle it, `expected` is only the commoner answer. */
export const either = (expected: boolean, isSettled = true): Option<boolean>[] =>
  isSettled ? options([expected], [!expected]) : options([expected, !expected]);

/** Every way to settle all the doubts, likeliest first. */
export function combine<Doubts extends Record<string, unknown>>(
  doubts: { readonly [Name in keyof Doubts]: readonly Option<Doubts[Name]>[] },
  build: (settled: Doubts) => Behaviour,
): Reading[] {
  let ways: Option<Partial<Doubts>>[] = options([{}]);
  for (const name in doubts) {
    ways = ways
      .flatMap((way) =>
        doubts[name].map(({ value, stretch }) => ({
          value: { ...way.value, [name]: value },
          stretch: way.stretch + stretch,
        })),
      )
      .filter(({ stretch }) => stretch <= MAX_STRETCH);
  }
  return ways
    .map(({ value, stretch }) => ({ value: build(value as Doubts), stretch }))
    .sort((a, b) => a.stretch - b.stretch);
}

export const not = (formula: string, isInverted = true): string => {
  if (!isInverted) return formula;
  return /^!?\w+$/.test(formula) ? `!${formula}`.replace('!!', '') : `!(${formula})`;
};

export const joined = (operator: '&' | '|' | '^', terms: readonly string[]): string =>
  terms.map((term) => (terms.length > 1 && term.includes(' ') ? `(${term})` : term)).join(` ${operator} `);

export const choose = (select: string, low: string, high: string): string =>
  joined('|', [joined('&', [low, not(select)]), joined('&', [high, select])]);

export function permutations<T>(items: readonly T[]): T[][] {
  if (items.length < 2) return [[...items]];
  return items.flatMap((item, index) =>
    permutations(items.toSpliced(index, 1)).map((rest) => [item, ...rest]),
  );
}
