/** The faults that a self-test has still to detect, with a test cube for each. */
import { X } from '../../design/logic.ts';
import { FaultSimulator } from '../../testgen/faultSimulator.ts';
import { GOOD } from '../../testgen/frame.ts';
import { Prover } from '../../testgen/prover.ts';
import type { SelfTestView } from '../view.ts';

/** The inputs that matter, as indexes into the view's, and their values. */
export type Cube = readonly { readonly input: number; readonly value: number }[];

export class Targets {
  /** By fault: 1 while it is neither detected nor proved redundant. */
  readonly isOpen: Uint8Array;
  redundant = 0;
  private readonly simulator: FaultSimulator;
  private readonly prover: Prover;
  private readonly cubes = new Map<number, Cube | undefined>();

  constructor(private readonly view: SelfTestView) {
    const { protocol, bench, faults } = view;
    this.isOpen = new Uint8Array(faults.count).fill(1);
    this.simulator = new FaultSimulator(bench.simulator, faults);
    this.prover = new Prover(protocol, [bench], faults);
  }

  get open(): number[] {
    return [...this.isOpen.keys()].filter((fault) => this.isOpen[fault]);
  }

  /** The open faults that the vectors detect, by simulating each fault alone. */
  detectedBy(vectors: readonly Uint8Array[]): number[] {
    const isWanted = this.isOpen.slice();
    const detected: number[] = [];
    const note = (fault: number): void => {
      isWanted[fault] = 0;
      detected.push(fault);
    };
    this.view.simulate(vectors, () => this.simulator.run(0, note, isWanted));
    return detected;
  }

  drop(vectors: readonly Uint8Array[]): void {
    for (const fault of this.detectedBy(vectors)) this.isOpen[fault] = 0;
  }

  /** Undefined when the solver gives up, or proves the fault redundant, which closes it. */
  cubeOf(fault: number): Cube | undefined {
    if (this.cubes.has(fault)) return this.cubes.get(fault);
    const levels = this.prover.search(GOOD, fault)?.miter.cube.inputs;
    const cube =
      levels &&
      this.view.inputs
        .map(({ bit }, input) => ({ input, value: levels[bit] }))
        .filter(({ value }) => value !== X);
    this.cubes.set(fault, cube);
    if (!this.prover.stands(fault)) {
      this.isOpen[fault] = 0;
      this.redundant++;
    }
    return cube;
  }

  /** The solver starts from random values, so the next cube may be another. */
  forgetCube(fault: number): void {
    if (this.cubes.get(fault)) this.cubes.delete(fault);
  }
}
