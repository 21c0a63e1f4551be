/** The suspects of a die, by the netlist line that they stand on and by the pattern that they explain. */
import { type Circuit, NONE } from '../design/circuit.ts';
import { driverOf, findInstance, findNet, findPin } from '../design/lookup.ts';
import type { Location } from '../protocol/problem.ts';
import type { Candidate, ReportedSite } from '../protocol/report.ts';
import type { PickItem, Target } from '../protocol/requests.ts';
import {
  candidateName,
  equivalentsText,
  placesOf,
  type SuspectPlace,
} from '../views/drawing/suspectWording.ts';
import { percent } from '../views/drawing/wording.ts';
import type { DesignView } from '../workspace/session/designView.ts';
import { listedCandidates } from './annotations.ts';
import type { Context } from './context.ts';
import { type Diagnosed, rowsOfPattern } from './focus.ts';

/** A broken chain can tie hundreds of cells; the view and the page list them all. */
const SITES_MARKED = 50;

export interface SuspectSite extends Location {
  readonly target: Required<Pick<Target, 'log' | 'die' | 'defect' | 'candidate' | 'site'>>;
  readonly candidate: Candidate;
  readonly site: ReportedSite;
  /** The one that the site belongs to. */
  readonly place: SuspectPlace;
  /** The gate whose line it stands on, or NONE. */
  readonly instance: number;
  /** Such as `#1`, or `Defect 2, #1`. */
  readonly rank: string;
}

export function siteLocation(site: ReportedSite | undefined): Location | undefined {
  return site?.file === undefined ? undefined : { file: site.file, line: site.line ?? 1 };
}

function instanceOf(circuit: Circuit, { instance, pin, net }: ReportedSite): number {
  if (instance !== undefined) return findInstance(circuit, instance);
  const reader = pin === undefined ? NONE : findPin(circuit, pin);
  return reader === NONE ? driverOf(circuit, findNet(circuit, net ?? '')) : circuit.pins.instance[reader];
}

/** Of the die in focus. */
export function suspectSites(context: Context): SuspectSite[] {
  const { die } = context.focus;
  const circuit = die?.log.owner.design?.circuit;
  if (!die || !circuit) return [];
  const { defects } = die.diagnosis.report;
  return listedCandidates(context, die).flatMap((listed, defect) =>
    listed.flatMap((order) => {
      const candidate = defects[defect].candidates[order];
      const rank = `${defects.length > 1 ? `Defect ${defect + 1}, ` : ''}#${order + 1}`;
      const members = placesOf(candidate).flatMap((place) => place.sites.map((index) => ({ place, index })));
      return members.slice(0, SITES_MARKED).flatMap(({ place, index }) => {
        const site = candidate.sites[index];
        const location = siteLocation(site);
        if (!location) return [];
        const target = { ...die.address, defect, candidate: order, site: index };
        return [{ ...location, target, candidate, site, place, instance: instanceOf(circuit, site), rank }];
      });
    }),
  );
}

/** For a module that is used many times, which use the line is suspected in. */
export function useText(design: DesignView, instance: number): string | undefined {
  const scope = design.circuit.scopes[design.circuit.instances.scope[instance]];
  const uses = design.modules.get(scope?.module)?.length ?? 0;
  return uses > 1 ? `in ${scope.path}, one of ${uses} uses of ${scope.module}` : undefined;
}

/** The defects that explain these rows, the one that explains most first. */
export function defectsOfRows({ verdicts }: Diagnosed, rows: readonly number[]): number[] {
  const counts = new Map<number, number>();
  for (const row of rows) counts.set(verdicts[row], (counts.get(verdicts[row]) ?? 0) + 1);
  return [...counts]
    .filter(([verdict]) => verdict >= 0)
    .sort((a, b) => b[1] - a[1] || a[0] - b[0])
    .map(([defect]) => defect);
}

export function listSuspects(context: Context, die: Diagnosed, { test, pattern }: Target): PickItem[] {
  const { defects } = die.diagnosis.report;
  const listed = listedCandidates(context, die);
  const explaining =
    pattern === undefined
      ? [...defects.keys()]
      : defectsOfRows(die, rowsOfPattern(die.bits, { test, pattern }));
  return explaining.flatMap((defect) =>
    listed[defect].flatMap((rank) => {
      const candidate = defects[defect].candidates[rank];
      const facts = [
        equivalentsText(candidate),
        percent(candidate.probability),
        `defect ${defect + 1}, #${rank + 1}`,
      ];
      return placesOf(candidate).map((place, index) => ({
        label: candidateName(candidate, place),
        description: facts.filter(Boolean).join(' · '),
        detail: index === 0 ? candidate.reason : undefined,
        target: { ...die.address, test, pattern, defect, candidate: rank, site: place.sites[0] },
        location: siteLocation(candidate.sites[place.sites[0]]),
      }));
    }),
  );
}
