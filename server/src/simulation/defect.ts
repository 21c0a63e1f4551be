/** Defects as plain data: what `inject` simulates and what diagnosis concludes. Ids are the circuit's. */

import type { Flaw } from '../design/transistors/places.ts';
import type { Process } from '../design/transistors/process.ts';

/** A net's stem, or with `pin` or `port` the branch that leads there. */
export interface Site {
  readonly net: number;
  readonly pin?: number;
  readonly port?: number;
}

export const isStem = ({ pin, port }: Site): boolean => pin === undefined && port === undefined;

/** By test: the indexes of the patterns in which something happens. */
export type PatternSets = readonly (readonly number[])[];

/** A site that takes the wrong value in these patterns. */
export interface Misread {
  readonly site: Site;
  readonly wrong: PatternSets;
}

export interface StuckAt {
  readonly kind: 'stuck-at';
  readonly site: Site;
  readonly value: 0 | 1;
  /** For an intermittent defect, when it acts. */
  readonly only?: PatternSets;
}

/** The edge arrives after the capture, however short the path. */
export interface Transition {
  readonly kind: 'transition';
  readonly site: Site;
  readonly edge: 'rise' | 'fall';
}

export interface Bridge {
  readonly kind: 'bridge';
  readonly nets: readonly [number, number];
  /** Under `dominant` the first net wins; under `voting`, the stronger driver. */
  readonly rule: 'wired-and' | 'wired-or' | 'dominant' | 'voting' | 'pattern-dependent' | 'resistive';
  /** For `pattern-dependent`: when the first net wins. The second wins otherwise. */
  readonly firstWins?: PatternSets;
  /** What a resistive short, or a loop that oscillates, does on one die. It then takes the place of the rule. */
  readonly misreads?: readonly Misread[];
}

/** Each floating branch reads the wrong value in its own patterns. */
export interface Open {
  readonly kind: 'open';
  readonly net: number;
  readonly branches: readonly Misread[];
}

/** Sites that a defect inside a cell inverts, in one row of the cell. */
export interface Upset {
  readonly row: number;
  readonly sites: readonly Site[];
  /** Only while the gates that drive these inputs of the cell are in one of these rows of their own. */
  readonly drivers?: readonly { readonly input: number; readonly rows: readonly number[] }[];
  /** Only while the node that floats in this row holds this level. */
  readonly holding?: number;
}

/** The output is inverted in some rows; bit k of a row is the value of the cell's k-th input pin. */
export interface CellDefect {
  readonly kind: 'cell';
  readonly instance: number;
  /** For a flip-flop, the net that it captures. Its stored bit is then the row's last. */
  readonly net: number;
  readonly rows: readonly number[];
  /** What it does beyond that. */
  readonly upsets?: readonly Upset[];
  /** For an open, by row: the level that the row leaves on the floating node, or X where it keeps the one before. */
  readonly charges?: readonly number[];
  /** Where the patterns do not tell that level: those in which it was the wrong one. */
  readonly wronglyCharged?: PatternSets;
  /** The short or open that does all this, and the process in which it does. */
  readonly flaw?: Flaw;
  readonly process?: Process;
}

/** The site is wrong in these patterns, for no modelled reason. */
export interface Unknown {
  readonly kind: 'unknown';
  readonly site: Site;
  readonly wrong: PatternSets;
  /** It is then X, rather than inverted. */
  readonly isUnsteady?: boolean;
}

/** A flip-flop's data pin, or an output, that is sampled at the wrong value in one pattern. */
export interface WrongCapture {
  readonly test: number;
  readonly pattern: number;
  readonly site: Site;
  readonly value: 0 | 1;
}

export interface SmallDelay {
  readonly kind: 'small-delay';
  readonly site: Site;
  readonly edge: 'rise' | 'fall';
  /** Absent when the project has no delays to size it by. */
  readonly sizeNs?: number;
  /** What it did on the diagnosed die, whose delays are not quite the SDF's. Without this, it is simulated. */
  readonly captures?: readonly WrongCapture[];
}

export interface Hold {
  readonly kind: 'hold';
  /** A flip-flop, or a cell of the clock tree, which skews every flip-flop below it. */
  readonly instance: number;
  readonly role: 'early-source' | 'late-sink';
  readonly skewNs: number;
  /** Of the SDF's clock skews, on this die. By default the most that a good die passes with. */
  readonly skewShare?: number;
  /** As for a small delay. */
  readonly captures?: readonly WrongCapture[];
}

export type ChainBehaviour =
  | 'stuck-at-0'
  | 'stuck-at-1'
  | 'slow-to-rise'
  | 'slow-to-fall'
  | 'slow'
  | 'fast-to-rise'
  | 'fast-to-fall'
  | 'hold'
  /** What leaves the defect has nothing to do with what enters it, as when a logic net overrides the cell. */
  | 'garbled';

export interface ChainDefect {
  readonly kind: 'chain';
  /** The name of a traced chain. */
  readonly chain: string;
  readonly cell: number;
  /** Set when it is known only to lie from `cell` to here. What that leaves open is X. */
  readonly lastCell?: number;
  readonly behaviour: ChainBehaviour;
  /** The cell's own output is stuck, rather than the link after it, so the logic that it feeds sees the value too. */
  readonly inCell?: boolean;
  /** The logic that the cell feeds sees X, as under a short to a net that rests while the chains shift. */
  readonly isCellUnsure?: boolean;
  /** The chance that it corrupts a bit, and the seed that decides which. Without a seed, those bits are X. */
  readonly intermittent?: { readonly activity: number; readonly seed?: number };
}

/** A stored bit that no clock reaches, and the value that it powered up with. */
export interface PowerUpBit {
  readonly state: number;
  readonly value: 0 | 1;
  /** Set when the log would be the same with the other value. */
  readonly isGuess?: boolean;
}

/** A defect that acts while the chains shift: on a clock, scan-enable or reset tree, a scan cell's pin, or the codec. */
export interface ControlDefect {
  readonly kind: 'control';
  readonly site: Site;
  /** A late clock makes shifts race. A slow enable keeps its shift level through the launch of a two-pulse pattern. */
  readonly behaviour: 'stuck-at-0' | 'stuck-at-1' | 'late-clock' | 'slow-enable';
  /** The other stored bits power up as X. */
  readonly powerUp?: readonly PowerUpBit[];
  /** Set when `powerUp` is known for this test only, as the die may have been powered up again for the others. */
  readonly powerUpTest?: number;
  /** By test: the cycle from which the log says nothing, so that the defect need not be simulated. */
  readonly endCycles?: readonly number[];
}

export type Defect =
  | StuckAt
  | Transition
  | Bridge
  | Open
  | CellDefect
  | Unknown
  | SmallDelay
  | Hold
  | ChainDefect
  | ControlDefect;
