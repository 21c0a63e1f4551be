/** The two usual ways in which a defect lies on the die. */

import type { LayoutKnowledge, MayHide } from '../../diagnosis/evidence/layoutKnowledge.ts';
import type { WireSegment } from '../../protocol/report.ts';
import type { Site } from '../../simulation/defect.ts';
import type { Subject } from '../../simulation/subject.ts';
import type { Whereabouts } from '../kind.ts';

export const atSite = (_subject: Subject, { site }: { readonly site: Site }): Whereabouts => ({
  sites: [site],
});

/** For sites on one net. */
export const wiresToSites = (
  layout: LayoutKnowledge,
  { sites }: Whereabouts,
  mayHide: MayHide,
): WireSegment[] => layout.wiresTo(sites[0].net, sites, mayHide);

export const cellOutline = (layout: LayoutKnowledge, { instance }: Whereabouts): WireSegment[] =>
  instance === undefined ? [] : layout.outlineOfCell(instance);
