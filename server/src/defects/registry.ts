/** Every kind of defect. Add one to `Defect`, and this does not compile until the kind has its module. */

import type { LayoutKnowledge, MayHide } from '../diagnosis/evidence/layoutKnowledge.ts';
import type { WireSegment } from '../protocol/report.ts';
import type { Defect } from '../simulation/defect.ts';
import type { Subject } from '../simulation/subject.ts';
import { bridge } from './bridge/kind.ts';
import { cell } from './cell/kind.ts';
import { chain } from './chain/kind.ts';
import { control } from './control/kind.ts';
import { hold } from './hold/kind.ts';
import type { DefectModule, Whereabouts } from './kind.ts';
import { open } from './open/kind.ts';
import { smallDelay } from './smallDelay/kind.ts';
import { stuckAt } from './stuckAt/kind.ts';
import { transition } from './transition/kind.ts';
import { unknown } from './unknown/kind.ts';

type Registry = { readonly [Name in Defect['kind']]: DefectModule<Extract<Defect, { kind: Name }>> };

/** In the order of proposal. Those that can fail most of a log come first: their scores let the others skip their work. */
const REGISTRY: Registry = {
  chain,
  control,
  'small-delay': smallDelay,
  'stuck-at': stuckAt,
  transition,
  cell,
  unknown,
  open,
  bridge,
  hold,
};

export const KINDS: readonly DefectModule<Defect>[] = Object.values(REGISTRY);

export const MODELS = KINDS.flatMap(({ models }) => models);

export const kindOf = ({ kind }: Defect): DefectModule<Defect> => REGISTRY[kind];

export const whereaboutsOf = (subject: Subject, defect: Defect): Whereabouts =>
  kindOf(defect).whereabouts(subject, defect);

export function wiresOf(
  subject: Subject,
  layout: LayoutKnowledge,
  defect: Defect,
  mayHide: MayHide = () => false,
): WireSegment[] {
  return kindOf(defect).wires(layout, whereaboutsOf(subject, defect), mayHide);
}
