/** Where on the schematic a candidate's sites lie. */
import { NONE } from '../../design/circuit.ts';
import { findInstance, findNet, findPin } from '../../design/lookup.ts';
import type { Suspicion } from '../../protocol/cone.ts';
import type { Candidate, ReportedSite } from '../../protocol/report.ts';
import type { Defect, Site } from '../../simulation/defect.ts';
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
export function markSuspects(parts: Parts, defect: Defect, candidate: Candidate): Mark[] {
  const reported = candidate.sites.flatMap((site) =>
    placesOfReported(parts, site, sideOf(defect)).map((place) => ({
      ...place,
      behaviour: site.behaviour ?? candidate.kind,
    })),
  );
  const simulated = placesOfDefect(parts, defect).map((place): Mark => {
    const { behaviour = candidate.kind } =
      reported.find((other) => isSame(other, place)) ?? candidate.sites[0] ?? {};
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

/** Which end of a suspect flip-flop is at fault. */
const sideOf = (defect: Defect): 'input' | 'output' =>
  defect.kind === 'hold' && defect.role === 'late-sink' ? 'input' : 'output';

function placesOfDefect(parts: Parts, defect: Defect): Place[] {
  switch (defect.kind) {
    case 'bridge':
      return defect.nets.flatMap((net) => placesOfSite(parts, { net }));
    case 'open':
      return defect.branches.flatMap(({ site }) => placesOfSite(parts, site));
    case 'cell':
    case 'hold':
      return [{ part: parts.ofInstance(defect.instance, sideOf(defect)), on: 'cell' }];
    default:
      return 'site' in defect ? placesOfSite(parts, defect.site) : [];
  }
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
