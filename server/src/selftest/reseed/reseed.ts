/**
 * Finds few start states that together detect every fault. After a long pseudo-random run, each further state is
 * solved so that its short run holds as many test cubes as fit; fault simulation then picks among many such states.
 */
import { nodeCount } from '../../design/logic.ts';
import { Random } from '../../formats/random.ts';
import { LANES_PER_CHUNK } from '../../patterns/model.ts';
import { type Equation, lfsrRows, StartStateEquations } from '../lfsr.ts';
import { MAX_DEGREE, type Polynomial, primitivePolynomial } from '../polynomial.ts';
import { derivedStates, randomState, type Sequence, vectorsFrom } from '../sequence.ts';
import type { SelfTestView } from '../view.ts';
import { OutputDeviation } from './deviation.ts';
import { type Cube, Targets } from './targets.ts';

export interface ReseedOptions {
  readonly polynomial?: Polynomial;
  /** Vectors from the first start state. */
  readonly random: number;
  /** Vectors from each later one. */
  readonly length?: number;
  readonly augment?: boolean;
  readonly seed: number;
  readonly onProgress?: (settled: number) => void;
}

export interface Reseeding extends Sequence {
  /** By start state: the faults that it is the first to detect. */
  readonly detected: readonly number[];
  readonly redundant: number;
  /** The faults that are neither detected nor proved redundant. */
  readonly undetected: readonly number[];
}

/** A wider design gets a shorter LFSR than its inputs, unless its cubes need more. */
const USUAL_MOST_DEGREE = 128;
/** With this many bits more than a cube specifies, its equations are all but sure to have a solution. */
const SPARE_BITS = 20;
/** A run has this many vectors more than there are faults left by the first. */
const SPARE_VECTORS = 20;
/** Nodes simulated in choosing one start state, which sets how many candidates are tried. */
const EFFORT = 1_000_000;
const CUBES_TRIED = 48;
/** Rounds in a row that may detect nothing before the search ends. */
const PATIENCE = 3;
const TIES_COMPARED = 8;
/** Vectors of a run whose deviation is worked out. */
const DEVIATION_VECTORS = 16;
/** A state is augmented when four of its five derived states keep this share of its deviation. */
const AUGMENT_SHARE = 0.95;

export const usualPolynomial = ({ inputs }: SelfTestView): Polynomial =>
  primitivePolynomial(Math.min(inputs.length, USUAL_MOST_DEGREE));

export function reseed(view: SelfTestView, options: ReseedOptions): Reseeding {
  const search = new Search(view, options.polynomial ?? usualPolynomial(view), options);
  const needed = Math.min(view.inputs.length, search.widestCube + SPARE_BITS, MAX_DEGREE / 2);
  if (options.polynomial || needed <= search.polynomial[0]) return search.finish();
  return new Search(view, primitivePolynomial(needed), options).finish();
}

class Search {
  readonly widestCube: number;
  private readonly targets: Targets;
  private readonly deviation: OutputDeviation;
  private readonly random: Random;
  private readonly candidates: number;
  private readonly runs: { state: string; vectors: number; isAugmented: boolean; detected: number }[] = [];

  /** Makes the first, pseudo-random run, and a cube for each fault that it leaves. */
  constructor(
    private readonly view: SelfTestView,
    readonly polynomial: Polynomial,
    private readonly options: ReseedOptions,
  ) {
    this.targets = new Targets(view);
    this.deviation = new OutputDeviation(view);
    this.random = new Random(options.seed);
    this.candidates = Math.max(8, Math.min(1000, Math.round(EFFORT / nodeCount(view.bench.block.logic))));
    const states = Array.from({ length: Math.ceil(this.candidates / 16) }, () =>
      randomState(polynomial, this.random),
    );
    this.accept(this.bestOf(states, options.random) ?? states[0], options.random, false);
    this.widestCube = this.targets.open.reduce(
      (most, fault) => Math.max(most, this.targets.cubeOf(fault)?.length ?? 0),
      0,
    );
  }

  finish(): Reseeding {
    const { targets, polynomial, runs } = this;
    const length = this.options.length ?? Math.min(LANES_PER_CHUNK, targets.open.length + SPARE_VECTORS);
    const rows = lfsrRows(polynomial, length * this.view.inputs.length);
    for (let idle = 0; idle < PATIENCE && targets.open.length > 0; ) {
      const cubes = targets.open.map((fault) => targets.cubeOf(fault)).filter((cube) => cube !== undefined);
      const state = this.bestOf(this.statesFitting(cubes, rows, length), length);
      idle = state === undefined ? idle + 1 : 0;
      if (state !== undefined)
        this.accept(state, length, this.options.augment === true && this.isWorthAugmenting(state, length));
      else for (const fault of targets.open) targets.forgetCube(fault);
    }
    return {
      polynomial,
      startStates: runs.map(({ state }) => state),
      vectors: runs.map(({ vectors }) => vectors),
      augmented: runs.map(({ isAugmented }) => isAugmented),
      detected: runs.map(({ detected }) => detected),
      redundant: targets.redundant,
      undetected: targets.open,
    };
  }

  private statesFitting(cubes: readonly Cube[], rows: readonly bigint[], length: number): string[] {
    const { random } = this;
    const width = this.view.inputs.length;
    function* equationsOf(cube: Cube, vector: number): Generator<Equation> {
      for (const { input, value } of cube) yield { row: rows[vector * width + input], value };
    }
    const places = [...new Array(length).keys()];
    const states = new Set<string>();
    for (let tried = 0; tried < this.candidates; ) {
      const equations = new StartStateEquations(this.polynomial[0]);
      // Wide cubes go first, as they fit nowhere later; chance varies the order from one attempt to the next.
      const order = random
        .shuffled(cubes)
        .slice(0, CUBES_TRIED)
        .map((cube) => ({ cube, urgency: cube.length * (1 + random.fraction()) }));
      for (const { cube } of order.sort((a, b) => b.urgency - a.urgency)) {
        if (equations.freeBits > 0)
          random.shuffled(places).some((vector) => equations.add(equationsOf(cube, vector)));
      }
      const fills = Math.min(2 ** equations.freeBits, TIES_COMPARED);
      for (let fill = 0; fill < fills; fill++) states.add(equations.solve(random));
      tried += fills;
    }
    return [...states];
  }

  /** The state that detects the most open faults and, of those, has the highest deviation. */
  private bestOf(states: readonly string[], length: number): string | undefined {
    const counts = states.map((state) => this.targets.detectedBy(this.vectors(state, length)).length);
    const most = Math.max(1, ...counts);
    const ties = states.filter((_, index) => counts[index] === most).slice(0, TIES_COMPARED);
    if (ties.length < 2) return ties[0];
    const deviations = ties.map((state) => this.deviationOf(state, length));
    return ties[deviations.indexOf(Math.max(...deviations))];
  }

  private isWorthAugmenting(state: string, length: number): boolean {
    const bar = AUGMENT_SHARE * this.deviationOf(state, length);
    return derivedStates(state).filter((derived) => this.deviationOf(derived, length) > bar).length >= 4;
  }

  private deviationOf(state: string, length: number): number {
    return this.deviation.ofRun(this.vectors(state, Math.min(length, DEVIATION_VECTORS)));
  }

  private vectors(state: string, length: number): Uint8Array[] {
    return vectorsFrom(this.polynomial, state, length, this.view.inputs.length);
  }

  private accept(state: string, length: number, isAugmented: boolean): void {
    const { targets } = this;
    const before = targets.open.length;
    for (const start of [state, ...(isAugmented ? derivedStates(state) : [])])
      targets.drop(this.vectors(start, length));
    this.runs.push({ state, vectors: length, isAugmented, detected: before - targets.open.length });
    this.options.onProgress?.(targets.isOpen.length - targets.open.length);
  }
}
