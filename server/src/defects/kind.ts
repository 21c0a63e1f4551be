/** All that the product knows of one kind of defect. The kinds are listed in registry.ts. */

import type { Circuit } from '../design/circuit.ts';
import type { LayoutKnowledge, MayHide } from '../diagnosis/evidence/layoutKnowledge.ts';
import type { DefectModel } from '../diagnosis/evidence/proposals.ts';
import type { Block, TestModel } from '../patterns/model.ts';
import type { InsidePlace, WireSegment } from '../protocol/report.ts';
import type { BlockSimulator, Force } from '../simulation/blocks/blockSimulator.ts';
import type { Effect } from '../simulation/blocks/effects.ts';
import type { Defect, Site } from '../simulation/defect.ts';
import type { Subject } from '../simulation/subject.ts';
import type { Arguments } from './common/arguments.ts';
import type { Draw } from './common/draw.ts';

/** Where a defect lies: stems and branches, or one cell. */
export interface Whereabouts {
  readonly sites: readonly Site[];
  readonly instance?: number;
  /** Set when it is a flip-flop's capture that goes wrong, rather than its output. */
  readonly isAtInput?: boolean;
}

/** A place inside a cell, with its share of a defect's prior. */
export interface InsideShare {
  readonly instance: number;
  readonly place: InsidePlace;
  readonly share: number;
}

/** Ways to write a defect for `inject`, as `NAME:ARGUMENT,...`. */
export interface TextForms<D> {
  readonly names: readonly string[];
  /** Lines for the help. */
  readonly usage: readonly string[];
  /** Undefined when these arguments make it a defect of another kind. */
  parse(name: string, args: Arguments): D | undefined;
}

/** A block to generate patterns in, and the test that it is cut from. */
export interface Unrolled {
  readonly block: Block;
  readonly model: TestModel;
}

export interface DefectModule<D extends Defect> {
  /** How it is proposed as the cause of a log. */
  readonly models: readonly DefectModel[];

  /** For a die's defects of this kind, on the simulator's present values. Called again until the forces settle. */
  forces(subject: Subject, defects: readonly D[], simulator: BlockSimulator): readonly Force[];
  /** Whether its forces depend on no value, so that they settle at once. */
  isFixed(defect: D): boolean;
  /** The two ends of the short, if it draws supply current. An end is a net, GROUND or SUPPLY. */
  shortOf?(defect: D): readonly [number, number] | undefined;

  /** For SAT. An erratic defect is taken to act whenever it can. */
  effects(circuit: Circuit, unrolled: Unrolled, defect: D): Effect[];
  /** X where its effects say nothing of what it does. */
  doubts?(circuit: Circuit, unrolled: Unrolled, defect: D): Effect[];
  /**
   * `exact`: the effects are all that it does, so a proof about them is a proof about the defect.
   * `intermittent`: the same, but it may stay quiet. `steady` and `erratic` are those two without the proof.
   */
  fidelity(defect: D): 'exact' | 'intermittent' | 'steady' | 'erratic';
  /** Whether it shows for sure only in a pattern of two cycles, of which the first sets a charge. */
  remembers?(defect: D): boolean;

  readonly forms?: TextForms<D>;
  /** What `forms` reads back. Choices from pattern to pattern are left to the seed. */
  text(subject: Subject, defect: D): string;
  /** By the name that `random:NAME` takes. Undefined where the draw does not suit the kind. */
  readonly draws: Readonly<Record<string, (draw: Draw) => D | undefined>>;

  whereabouts(subject: Subject, defect: D): Whereabouts;
  wires(layout: LayoutKnowledge, where: Whereabouts, mayHide: MayHide): WireSegment[];
  /** With SPICE: the places inside cells that would do what it does. */
  inside?(subject: Subject, defect: D): InsideShare[];
}
