import type { Subject } from '../simulation/subject.ts';
import type { LayoutKnowledge } from './evidence/layoutKnowledge.ts';
import type { FittedParameters } from './parameters.ts';

/** A subject, with whatever else the project knows that bears on a diagnosis. */
export interface DiagnosisSubject extends Subject {
  /** In place of the fitted ones, while fitting. */
  readonly parameters?: FittedParameters;
  readonly layout?: LayoutKnowledge;
  /** By net: the log of how much likelier than average it is to be defective. */
  readonly netLogWeights?: Float32Array;
  /** Sets of defects, named as `inject` takes them, that are proved equivalent. */
  readonly equivalentSuspects?: readonly (readonly string[])[];
}
