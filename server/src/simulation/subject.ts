import type { TransistorLibrary } from '../design/transistors/library.ts';
import type { TestedDesign } from './blocks/simulatedTest.ts';
import type { DriveStrengths } from './blocks/voting.ts';
import type { Timing } from './timing/timing.ts';

/** A design under its tests, ready to simulate. Between calls, every simulator holds the good circuit. */
export interface Subject extends TestedDesign {
  /** Present with an SDF file. */
  readonly timing?: Timing;
  /** Present with SPICE files. */
  readonly transistors?: TransistorLibrary;
  readonly driveStrengths?: DriveStrengths;
}
