/** Where on the schematic a candidate's sites lie. */

import type { Whereabouts } from '../../defects/kind.ts';
import { NONE } from '../../design/circuit.ts';
import { findInstance, findNet, findPin } from '../../design/lookup.ts';
import type { Suspicion } from '../../protocol/cone.ts';
import type { Candidate, ReportedSite } from '../../protocol/report.ts';
import type { Site } from '../../simulation/defect.ts';
import { behaviourText, kindName } from '../drawing/suspectWording.ts';
import { type Part, type Parts, partOf } from './parts.ts';

interface Place {
  readonly part: Part;
  readonly on: 'input' | 'output' | 'cell';
  readonly net?: number;
  /** Tells apart two inputs on one net. */
  readonly pin?: number;
}

export type Mark = Place & Suspicion;

const TIED_SITES_DRAWN = 8;

/** The simulated places come first. */
export function markSuspects(parts: Parts, where: Whereabouts, candidate: Candidate): Mark[] {
  const side = where.isAtInput ? 'input' : 'output';
  const wordsFor = (site: ReportedSite = {}): string => behaviourText(site) || kindName(candidate.kind);
  const reported = candidate.sites.flatMap((site) =>
    placesOfReported(parts, site, side).map((place) => ({
      ...place,
      behaviour: wordsFor(site),
    })),
  );
  const simulated = placesAt(parts, where, side).map((place): Mark => {
    const behaviour =
      reported.find((other) => isSame(other, place))?.behaviour ?? wordsFor(candidate.sites[0]);
    return { ...place, role: 'simulated', behaviour };
  });
  const tied = reported.filter((place) => !simulated.some((other) => isSame(other, place)));
  return [
    ...simulated,
    ...tied.slice(0, TIED_SITES_DRAWN).map((place): Mark => ({ ...place, role: 'tied' })),
  ];
}

const isSame = (a: Place, b: Place): boolean =>
  a.part === b.part && a.on === b.on && a.net === b.net && a.pin === b.pin;

function placesAt(parts: Parts, { sites, instance }: Whereabouts, side: 'input' | 'output'): Place[] {
  if (instance !== undefined) return [{ part: parts.ofInstance(instance, side), on: 'cell' }];
  return sites.flatMap((site) => placesOfSite(parts, site));
}

function placesOfSite(parts: Parts, { net, pin, port }: Site): Place[] {
  if (port !== undefined) return [{ part: partOf('output', port), on: 'input', net, pin: NONE }];
  if (pin !== undefined)
    return [{ part: parts.ofInstance(parts.circuit.pins.instance[pin], 'input'), on: 'input', net, pin }];
  const driver = parts.driver(net);
  return driver === undefined ? [] : [{ part: driver, on: 'output', net }];
}

function placesOfReported(parts: Parts, site: ReportedSite, side: 'input' | 'output'): Place[] {
  const { circuit } = parts;
  const instance = findInstance(circuit, site.instance ?? '');
  if (instance !== NONE) return [{ part: parts.ofInstance(instance, side), on: 'cell' }];
  const net = findNet(circuit, site.net ?? '');
  if (net === NONE) return [];
  if (site.pin === undefined) return placesOfSite(parts, { net });
  const pin = findPin(circuit, site.pin);
  const port = circuit.ports.findIndex(({ name }) => name === site.pin);
  if (pin === NONE && port === NONE) return [];
  return placesOfSite(parts, pin === NONE ? { net, port } : { net, pin });
}
