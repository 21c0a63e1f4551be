import type { WireSegment } from '../protocol/report.ts';
import type { Defect } from '../simulation/defect.ts';
import type { Subject } from '../simulation/subject.ts';
import type { DefectModel } from './hypothesis.ts';

export interface LayoutKnowledge {
  /** The nets that run beside this one; undefined when the layout does not have it. */
  neighboursOf(net: number): ArrayLike<number> | undefined;
  /** Where on the wires a defect could be. */
  wiresOf(defect: Defect): readonly WireSegment[];
}

/** A subject, with whatever else the project knows that bears on a diagnosis. */
export interface DiagnosisSubject extends Subject {
  /** Tried along with the logic models. */
  readonly models?: readonly DefectModel[];
  readonly layout?: LayoutKnowledge;
  /** By net: the log of how much likelier than average it is to be defective. */
  readonly netLogWeights?: Float32Array;
}
