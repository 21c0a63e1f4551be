/** One candidate at work in one pattern: the gates from the suspect to the cells that fail. */
import type { Location } from './problem.ts';

export type Value = '0' | '1' | 'X';

export type GateShape = 'and' | 'or' | 'xor' | 'buffer' | 'mux' | 'and-or' | 'or-and' | 'box';

/** How to draw a cell, read from its truth table. */
export interface GateSymbol {
  readonly shape: GateShape;
  /** For `and-or` and `or-and`: how many of the inputs, in order, enter each first-level gate. */
  readonly groups?: readonly number[];
}

export interface ConePin {
  readonly name: string;
  /** An index into the cone's nets. */
  readonly net: number;
  /** Drawn with a bubble. */
  readonly inverted?: boolean;
  /** What the pin reads, where a defect on this branch makes that differ from the net. */
  readonly faulty?: Value;
  readonly suspect?: Suspicion;
}

export interface Suspicion {
  /** `tied` is a place that the test cannot tell from the simulated one. */
  readonly role: 'simulated' | 'tied';
  /** Such as `stuck at 0`. */
  readonly behaviour: string;
}

/** What the tester saw of a scan cell or an output. */
export interface Observation {
  /** `unknown` when masked or not logged. */
  readonly outcome: 'failed' | 'passed' | 'unknown';
  /** Whether the simulated defects make it wrong. */
  readonly isWrong: boolean;
  /** Such as `chain1 cell 165`. */
  readonly place: string;
}

export interface ConeNode extends Partial<Location> {
  /** The same in every cone of the design. */
  readonly id: string;
  /** A flip-flop is drawn as `launch` where its output starts a path, and as `capture` where one ends. */
  readonly kind: 'gate' | 'launch' | 'capture' | 'input' | 'output' | 'bridge' | 'fold';
  readonly name: string;
  /** The cell type, or a line that says what a fold or bridge stands for. */
  readonly caption: string;
  readonly symbol?: GateSymbol;
  /** From top to bottom. A multiplexer's select comes last. */
  readonly inputs: readonly ConePin[];
  readonly outputs: readonly ConePin[];
  readonly onErrorPath: boolean;
  /** The cell itself is suspected. */
  readonly suspect?: Suspicion;
  readonly observation?: Observation;
  /** How many drivers and readers are not drawn. */
  readonly hiddenFanIn: number;
  readonly hiddenFanOut: number;
}

export interface ConeNet extends Location {
  readonly name: string;
  readonly good: Value;
  readonly faulty: Value;
  /** Its last edge, or in a race its first, with and without the defects. */
  readonly arrivalNs?: { readonly good?: number; readonly faulty?: number };
  /** On the late or racing path. */
  readonly isCritical?: boolean;
}

export interface Trace {
  readonly initial: Value;
  /** When it toggles, in order, counted from the launch edge. */
  readonly edgesNs: readonly number[];
}

export interface NetTraces {
  readonly good: Trace;
  readonly faulty: Trace;
}

export interface ConeTiming {
  /** Times count from the launch edge for `setup`, and from the capture edge for `hold`. */
  readonly check: 'setup' | 'hold';
  /** When the path's last net is sampled. */
  readonly captureNs: number;
  /** Along the late or racing path. */
  readonly waveforms: readonly (NetTraces & { readonly net: string })[];
}

export interface Cone {
  /** Which candidate and pattern this is. */
  readonly title: string;
  /** What the pattern shows, in a sentence or two. */
  readonly summary: string;
  readonly nodes: readonly ConeNode[];
  readonly nets: readonly ConeNet[];
  readonly timing?: ConeTiming;
}
