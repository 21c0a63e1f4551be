/** The result of diagnosing one die: what `diagnose --json` prints and the editor shows. */
import type { Location, Problem } from './problem.ts';

export type DefectKind =
  'stuck-at' | 'transition' | 'bridge' | 'open' | 'cell' | 'small-delay' | 'hold' | 'chain' | 'unknown';

/** By SPICE names. Terminals are `drain`, `gate` or `source`, as the transistor's line orders its nodes. */
export type InsidePlace =
  | { readonly type: 'short'; readonly nodes: readonly [string, string] }
  | { readonly type: 'open'; readonly transistor: string; readonly terminals: readonly string[] };

/** Its probability is that the defect lies just there, of all places on the die. */
export type InsideSuspect = InsidePlace & { readonly probability: number };

/** The `behaviour` of a site that is listed only for the places inside its cell. Such sites come last. */
export const ONLY_INSIDE = 'a defect inside';

export const isOnlyInside = ({ behaviour }: ReportedSite): boolean => behaviour === ONLY_INSIDE;

export interface ReportedSite extends Partial<Location> {
  /** The flattened name, with `/` between levels. */
  readonly net?: string;
  /** `instance/pin`, when only this branch of the net is suspected. */
  readonly pin?: string;
  readonly instance?: string;
  /** The library cell of `instance`, or of the gate that the site is on. */
  readonly cellType?: string;
  readonly chain?: string;
  /** 0 is next to scan-out. */
  readonly cell?: number;
  /** How the defect would behave here, such as `stuck at 0`. */
  readonly behaviour?: string;
  /** With SPICE: the places worth a look in `instance`, or in the cell of `pin`, likeliest first. */
  readonly inside?: readonly InsideSuspect[];
}

/** A stretch of wire for the lab to look at, in micrometres. */
export interface WireSegment {
  readonly net: string;
  readonly layer: string;
  /** For a cell's outline. */
  readonly instance?: string;
  readonly from: readonly [number, number];
  readonly to: readonly [number, number];
}

export interface TimingFindings {
  /** The best estimate of the extra delay or the skew. */
  readonly sizeNs?: number;
  readonly sizeRangeNs?: readonly [number, number];
  /** Relative likelihood (at most 1) against size. */
  readonly sizeCurve?: readonly (readonly [number, number])[];
  readonly confidenceClass?: 'I' | 'II' | 'III';
  readonly sigmaNs?: number;
  /** The late or racing paths, each as net names from launch to capture. */
  readonly paths?: readonly (readonly string[])[];
}

export interface Candidate extends TimingFindings {
  readonly kind: DefectKind;
  /** The chance that a site here is truly defective; for a bridge, that both nets are right. */
  readonly probability: number;
  /** Places that the test cannot tell apart; for a bridge, its two nets. */
  readonly sites: readonly ReportedSite[];
  /** Failing bits that this candidate accounts for. */
  readonly explained: number;
  /** Failing bits that neither it nor the die's other defects account for. */
  readonly unexplained: number;
  /** Passing bits that it would fail. */
  readonly mispredicted: number;
  /** A stand-in is near the defect, but no model here reproduces the log bit for bit. */
  readonly match: 'exact' | 'stand-in';
  /** One sentence. */
  readonly reason: string;
  /** For an intermittent defect, the share of its chances on which it acts. */
  readonly activity?: number;
  /** For a cell defect, the input combinations that fail, such as `A1=0 A2=1`. */
  readonly failingInputs?: readonly string[];
  readonly wires?: readonly WireSegment[];
  /** The buffer on the clock or scan-enable tree that several suspects share. */
  readonly sharedDriver?: ReportedSite;
  /** For a defect on a clock, scan-enable or reset net: the scan cells that it feeds, by chain. */
  readonly affects?: readonly {
    readonly chain: string;
    /** Lowest first. */
    readonly cells: readonly number[];
    /** The flip-flops of the lowest and the highest, or of the only one. */
    readonly ends?: readonly string[];
  }[];
  /** `refine` has proved that no pattern can tell these sites apart. */
  readonly provedEquivalent?: true;
}

export interface ChainLikelihood {
  readonly chain: string;
  /** The chance that the defect is at each cell, from cell 0. */
  readonly byCell: readonly number[];
}

/** One physical cause. Its candidates are rival explanations, likeliest first. */
export interface ReportedDefect {
  readonly candidates: readonly Candidate[];
  /** They fit the log as well as the first candidate, but are too unlikely to send a lab to. */
  readonly longShots?: readonly Candidate[];
  readonly chainLikelihood?: ChainLikelihood;
}

export interface DieIdentity {
  readonly id?: string;
  readonly lot?: string;
  readonly wafer?: string;
  readonly x?: number;
  readonly y?: number;
  /** The tester's site. It parts the dies of one log, but a die may sit at another site in its next test. */
  readonly site?: string;
}

export type Verdict = 'explained' | 'partly-explained' | 'no-good-explanation' | 'passed' | 'not-diagnosed';

export interface FileFingerprint {
  /** From the project's folder. */
  readonly file: string;
  /** Of the file as it lies on disk. */
  readonly sha256: string;
}

/** What made a report. Files that others include are listed too. */
export interface Provenance {
  readonly product: string;
  readonly version: string;
  readonly formatVersion: number;
  readonly design: {
    readonly top: string;
    /** Of the netlist and libraries together, with the settings that shape the circuit. */
    readonly fingerprint: string;
    readonly files: readonly FileFingerprint[];
  };
  readonly patterns: readonly FileFingerprint[];
  /** Expected values that the design does not reproduce, and that `maskMismatches` sets aside. Absent if none. */
  readonly maskedValues?: number;
}

export interface DieReport {
  readonly log: string;
  readonly die?: DieIdentity;
  readonly verdict: Verdict;
  readonly failingBits: number;
  readonly failingPatterns: number;
  readonly unexplainedBits: number;
  /** Of those, the ones that are likelier noise than a further defect. */
  readonly strayBits?: number;
  readonly truncated: boolean;
  /** The search stopped at its work budget, with what it had found. */
  readonly outOfBudget?: true;
  /** Strongest evidence first. */
  readonly defects: readonly ReportedDefect[];
  readonly problems: readonly Problem[];
  /** Absent from a report of 0.1.0. */
  readonly madeBy?: Provenance;
}
