import type { Circuit } from '../design/circuit.ts';
import type { BlockSimulator, Force } from './blocks/blockSimulator.ts';
import type { SimulatedTest } from './blocks/simulatedTest.ts';
import type { Defect } from './defect.ts';
import type { DriveStrengths } from './voting.ts';

/** Injects kinds of defect that need more than the logic, such as delays. */
export interface Injector {
  /**
   * The forces for those of the die's defects that it knows. It is called again, on the values that all forces
   * gave, until they stop changing.
   */
  forces(defects: readonly Defect[], simulator: BlockSimulator): readonly Force[];
  /** The shortest time from launch to capture in a test, if it knows. */
  periodNs?(test: number): number;
}

/** A design under its tests, ready to simulate. Between calls, every simulator holds the good circuit. */
export interface Subject {
  readonly circuit: Circuit;
  readonly tests: readonly SimulatedTest[];
  readonly injectors?: readonly Injector[];
  readonly driveStrengths?: DriveStrengths;
}
