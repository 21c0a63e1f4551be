/** Proposes each short and open inside the suspect cells, as a hypothesis of its own. */
import { NONE } from '../../../design/circuit.ts';
import { cellOf, driverOf, pinsOf, readersOf } from '../../../design/lookup.ts';
import type { Change } from '../../../diagnosis/evidence/change.ts';
import { fingerprint } from '../../../diagnosis/evidence/flips.ts';
import { byScore, type Hypothesis, placeOfInstance } from '../../../diagnosis/evidence/hypothesis.ts';
import type { DefectModel, Proposals } from '../../../diagnosis/evidence/proposals.ts';
import type { Symptoms } from '../../../diagnosis/evidence/symptoms.ts';
import { groupBy } from '../../../formats/grouping.ts';
import { logTotal } from '../../../formats/logMath.ts';
import type { CellDefect } from '../../../simulation/defect.ts';
import { describeCell } from '../describe.ts';
import { bestPrior, logPriorOfPlace } from '../priors.ts';
import { behaviourOf, type Fit, Fitter } from './fit.ts';
import { PlacedCell } from './placedCell.ts';
import { CellEvidence } from './tallies.ts';

/** In steps of the budget. It counts no solve, so that a result does not depend on what earlier dies left solved. */
const STEPS_PER_VARIANT = 100;
const MOST_SUSPECTS = 300;
const MOST_CELLS = 48;
/** Of one cell's behaviours, where each needs a simulation of its own. */
const MOST_SIMULATED = 24;
/** A variant is one of many that fit alike, which together may matter. */
const LOG_ALIKE = 3;
/** Nets that are wrong together can explain a pattern that neither does alone, and screening omits weak ones. */
const TOGETHER = 1.5;

export const insideModel: DefectModel = {
  effort: 'cheap',
  usesSuspects: true,
  goesLate: true,
  propose(symptoms, proposals): void {
    const { subject, priors, evidence } = symptoms;
    const most = bestPrior(priors) + priors.bestSite;
    if (!subject.transistors || !proposals.mayWant(symptoms.cost, most)) return;
    const ceilings = ceilingsOf(symptoms);
    const ceilingOf = (net: number): number => ceilings.get(net) ?? 0;
    const plain = proposals.ofAnyScore().filter(isOnOnePin);
    for (const { instance, ceiling } of cellsOn(symptoms, ceilings, plain)) {
      if (!proposals.mayWant(Math.min(TOGETHER * ceiling, symptoms.cost), most)) break;
      const placed = PlacedCell.of(subject, evidence.simulators[0].test, instance);
      if (!placed) continue;
      const cell = new CellEvidence(symptoms, placed);
      const logPrior = logPriorOfPlace(symptoms, placed.cell, placed.net);
      const fits = fitsOf(cell, proposals, logPrior, ceilingOf);
      addAll(
        cell,
        [
          ...fits.filter(({ isExact }) => isExact),
          ...simulated(
            symptoms,
            fits.filter(({ isExact }) => !isExact),
          ),
        ],
        logPrior,
        plain,
        proposals,
      );
    }
  },
};

/** By net: the most that its readers could gain. */
function ceilingsOf({ suspects }: Symptoms): Map<number, number> {
  const byNet = groupBy(suspects.slice(0, MOST_SUSPECTS), ({ site }) => site.net);
  return new Map([...byNet].map(([net, [best]]) => [net, best.ceiling]));
}

/**
 * The cells on these nets, best first. A short can make two inputs wrong along with the output.
 * Where too many tie, those with a pin that could be stuck come first.
 */
function cellsOn(
  { circuit }: Symptoms,
  ceilings: ReadonlyMap<number, number>,
  plain: readonly Hypothesis[],
): { instance: number; ceiling: number }[] {
  const { pins } = circuit;
  const instances = new Set(
    [...ceilings.keys()].flatMap((net) => [
      driverOf(circuit, net),
      ...Array.from(readersOf(circuit, net), (pin) => pins.instance[pin]),
    ]),
  );
  instances.delete(NONE);
  const onPins = new Set(
    plain.flatMap(({ defect, score }) => {
      if (!('site' in defect) || score < plain[0].score - 1) return [];
      const { net, pin } = defect.site;
      return pin === undefined
        ? [driverOf(circuit, net), ...Array.from(readersOf(circuit, net), (own) => pins.instance[own])]
        : pins.instance[pin];
    }),
  );
  const cells = [...instances].map((instance) => {
    const [inputs, outputs] = (['input', 'output'] as const).map((direction) =>
      pinsOf(circuit, instance, direction)
        .map((pin) => ceilings.get(pins.net[pin]) ?? 0)
        .sort((a, b) => b - a),
    );
    const parts =
      cellOf(circuit, instance).kind === 'flip-flop'
        ? inputs.slice(0, 1)
        : [...inputs.slice(0, 2), ...outputs];
    return { instance, best: Math.max(0, ...parts), ceiling: parts.reduce((sum, part) => sum + part, 0) };
  });
  return cells
    .sort(
      (a, b) =>
        Number(onPins.has(b.instance)) - Number(onPins.has(a.instance)) ||
        b.best - a.best ||
        b.ceiling - a.ceiling,
    )
    .slice(0, MOST_CELLS)
    .sort((a, b) => b.ceiling - a.ceiling);
}

function fitsOf(
  evidence: CellEvidence,
  proposals: Proposals,
  logPrior: number,
  ceilingOf: (net: number) => number,
): Fit[] {
  const { placed } = evidence;
  const least = proposals.floor - logPrior - LOG_ALIKE;
  return placed.behaviours.families.flatMap((variants) => {
    const ceilings = placed
      .signals(variants[0].inputs)
      .map(({ net, whole }) => (whole.length > 0 ? ceilingOf(net) : 0));
    if (TOGETHER * ceilings.reduce((sum, ceiling) => sum + ceiling) <= Math.max(0, least)) return [];
    evidence.symptoms.evidence.checkpoint(STEPS_PER_VARIANT * variants.length);
    const fitter = new Fitter(evidence, variants[0], ceilings);
    return fitter.ceiling <= Math.max(0, least)
      ? []
      : placed.variantsOf(variants).flatMap((variant) => fitter.fit(variant, least) ?? []);
  });
}

/** An error in one cycle changes the rows of the next, so the most promising behaviours are simulated in full. */
function simulated(symptoms: Symptoms, fits: readonly Fit[]): Fit[] {
  return [...groupBy(fits, ({ defect }) => behaviourOf(defect)).values()]
    .map((alike) => ({
      alike,
      promise: alike[0].change.gain + logTotal(alike.map(({ logShare }) => logShare)),
    }))
    .sort((a, b) => b.promise - a.promise)
    .slice(0, MOST_SIMULATED)
    .flatMap(({ alike }) => {
      const change = symptoms.changeBy(alike[0].defect);
      return alike.map((fit) => ({ ...fit, change }));
    });
}

const isOnOnePin = ({ defect }: Hypothesis): boolean =>
  defect.kind === 'transition' || (defect.kind === 'stuck-at' && !defect.only);

const isSameChange = (a: Change, b: Change): boolean =>
  a.unexplained === b.unexplained && a.mispredicted === b.mispredicted && Math.abs(a.gain - b.gain) < 0.01;

/** Those of `plain` that lie on the cell's nets, but for other cells' pins: its output, its own pins, then its inputs' stems. */
function onCell(
  { circuit }: Symptoms,
  { instance, outputs, inputNets }: PlacedCell,
  plain: readonly Hypothesis[],
): Hypothesis[] {
  const rankOf = ({ defect }: Hypothesis): number => {
    if (!('site' in defect) || defect.site.port !== undefined) return NONE;
    const { net, pin } = defect.site;
    if (pin !== undefined) return circuit.pins.instance[pin] === instance ? 1 : NONE;
    return inputNets.includes(net) ? 2 : outputs.some((output) => output.net === net) ? 0 : NONE;
  };
  return plain.filter((one) => rankOf(one) !== NONE).sort((a, b) => rankOf(a) - rankOf(b));
}

/** A flip-flop; an output that goes wrong; or failing that, the input that the cell overpowers. */
function placeOf({ instance, cell, outputs }: PlacedCell, { upsets = [] }: CellDefect): number {
  if (cell.flipFlop) return placeOfInstance(instance);
  const nets = upsets.flatMap(({ sites }) => sites.map(({ net }) => net));
  return outputs.find(({ net }) => nets.includes(net))?.net ?? nets[0];
}

/** One that does just what a stuck or slow pin of the cell does is reported as that, and so adds to its probability. */
function addAll(
  { symptoms, placed }: CellEvidence,
  fits: readonly Fit[],
  logPriorOfAny: number,
  plain: readonly Hypothesis[],
  proposals: Proposals,
): void {
  const { circuit, priors } = symptoms;
  const twins = fits.length > 0 ? onCell(symptoms, placed, plain) : [];
  const tieOf = ({ acted, change, isExact }: Fit): string =>
    isExact ? fingerprint(acted) : `${change.unexplained} ${change.mispredicted} ${change.gain.toFixed(1)}`;
  for (const [tie, alike] of groupBy(fits, tieOf)) {
    const { change } = alike[0];
    const same = twins.filter((one) => isSameChange(one.change, change));
    const kind = same.toSorted(byScore).at(0)?.kind;
    const twin = same.find((one) => one.kind === kind);
    const logAlike = logTotal(alike.map(({ logShare }) => logShare));
    for (const atPlace of groupBy(alike, ({ variant }) => variant.flaw.place).values()) {
      const { defect } = atPlace.reduce((a, b) => (b.logShare > a.logShare ? b : a));
      const logShare = logTotal(atPlace.map((fit) => fit.logShare));
      const sites = defect.upsets?.flatMap((upset) => upset.sites) ?? [];
      const place = twin?.place ?? placeOf(placed, defect);
      // The prior was that of the output, and the search takes closeness to be that of the place.
      const closeness = priors.closenessOf(place) - priors.closenessOf(placed.net);
      proposals.add({
        defect,
        kind: twin?.kind ?? 'cell',
        place,
        change,
        logPrior:
          logPriorOfAny + closeness + logShare + Math.min(0, ...sites.map((site) => priors.shiftPath(site))),
        alike: Math.exp(logAlike - logShare),
        tie: twin?.tie ?? tie,
        describe: twin?.describe ?? (() => describeCell(circuit, defect, place)),
      });
    }
  }
}
