/**
 * The share of random defects that each cause would draw. Nobody knows beforehand whether a process strikes nets, pins
 * or wire length evenly, so each way is worked out, as one spread.
 */
import { type Circuit, NONE } from '../design/circuit.ts';
import { cellOf, driverOf, pinsOf, readersOf } from '../design/lookup.ts';
import type { LayoutKnowledge } from '../diagnosis/evidence/layoutKnowledge.ts';
import type { DiagnosisSubject } from '../diagnosis/subject.ts';
import type { WireSegment } from '../protocol/report.ts';
import type { FaultList } from '../testgen/faultList.ts';
import { faultsOf } from '../testgen/grade.ts';
import { syndromesUnder } from '../testgen/syndromes.ts';
import { isVia, lengthOf, type Stratum } from './blame.ts';
import type { Causes } from './causes.ts';

/** Offers each place that a defect could take: the causes that it would point to, and its weight. */
type Spread = (offer: (causes: readonly number[], weight: number) => void) => void;

/** The layers' shares are taken from this many nets, evenly spaced. */
const SAMPLED_NETS = 2000;

/** By spread, then cause. */
export function exposuresOf(subject: DiagnosisSubject, causes: Causes, stratum: Stratum): Float32Array[] {
  return spreadsOf(subject, causes, stratum).flatMap((spread) => {
    const weights = new Float64Array(causes.count);
    let total = 0;
    spread((blamed, weight) => {
      for (const cause of blamed) weights[cause] += weight;
      total += weight;
    });
    return total > 0 ? [new Float32Array(weights.map((weight) => weight / total))] : [];
  });
}

function spreadsOf(subject: DiagnosisSubject, causes: Causes, stratum: Stratum): Spread[] {
  const { circuit, layout } = subject;
  switch (stratum) {
    case 'net':
      return netSpreads(subject, causes);
    case 'gate':
      return gateSpreads(circuit, causes);
    case 'flip-flop':
      return [
        (offer) => circuit.states.instance.forEach((instance) => void offer(causes.ofInstance(instance), 1)),
      ];
    case 'transistor':
      // Every transistor alike, and every cell alike.
      return [0, 1].map((power) => (offer) => {
        for (let instance = 0; instance < circuit.instances.count; instance++) {
          const own = causes.transistorsOf(instance);
          for (const cause of own) offer([cause], 1 / own.length ** power);
        }
      });
    default:
      return layout ? layerSpreads(circuit, layout, causes, stratum) : [];
  }
}

/**
 * Only a defect that the tests detect makes a failing die. Diagnosis shares a stuck-at among the sites that fail alike,
 * and can place most other kinds exactly, so each weighting of the sites is offered both ways.
 */
function netSpreads(subject: DiagnosisSubject, causes: Causes): Spread[] {
  const { circuit, layout } = subject;
  const { places, classes } = detectedClasses(subject);
  const blamedAt = (place: number): number[] => {
    const [net, branch] = [places.net[place], places.branch[place]];
    const instance = branch === NONE ? driverOf(circuit, net) : (circuit.pins.instance[branch] ?? NONE);
    return [net, ...causes.ofInstance(instance)];
  };
  const fanOut = (net: number): number => Math.max(1, readersOf(circuit, net).length);
  const onStems =
    (weightOf: (net: number) => number) =>
    (place: number): number =>
      places.branch[place] === NONE ? weightOf(places.net[place]) : 0;
  const onBranches =
    (weightOf: (net: number) => number) =>
    (place: number): number =>
      places.branch[place] !== NONE || fanOut(places.net[place]) === 1 ? weightOf(places.net[place]) : 0;
  const weightings = [() => 1, onStems(() => 1), onBranches(() => 1), onBranches((net) => 1 / fanOut(net))];
  if (layout?.geometry) {
    const lengths = Float32Array.from(circuit.nets.node, (_, net) => totalLength(layout.wiresOfNet(net)));
    weightings.push(
      onStems((net) => lengths[net]),
      onBranches((net) => lengths[net] / fanOut(net)),
    );
  }
  return [false, true].flatMap((isShared) =>
    weightings.map(
      (weightOf): Spread =>
        (offer) => {
          for (const members of classes) {
            const mean = members.reduce((sum, place) => sum + weightOf(place), 0) / members.length;
            for (const place of members) offer(blamedAt(place), isShared ? mean : weightOf(place));
          }
        },
    ),
  );
}

/** The places of the detected stuck-at faults, grouped by how they fail. Memory bits are left out. */
function detectedClasses(subject: DiagnosisSubject): { places: FaultList['places']; classes: number[][] } {
  const faults = faultsOf(subject);
  const { places, members, memberStart } = faults;
  const syndromes = syndromesUnder(subject.tests, faults);
  const { tied } = syndromes.classes();
  const isTied = new Set(tied.flat());
  const alone = [...syndromes.detections.keys()].filter(
    (fault) => syndromes.detections[fault] > 0 && !isTied.has(fault),
  );
  const placesOf = (fault: number): number[] =>
    Array.from(members.subarray(memberStart[fault], memberStart[fault + 1]), (member) => member >> 1).filter(
      (place) => places.net[place] !== NONE,
    );
  return { places, classes: [...tied.map((group) => group.flatMap(placesOf)), ...alone.map(placesOf)] };
}

/** A defect inside a one-input gate cannot be told from one on its pins. */
function gateSpreads(circuit: Circuit, causes: Causes): Spread[] {
  const sizes = [(): number => 1, (inputs: number): number => inputs - 1];
  return sizes.map((sizeOf) => (offer) => {
    for (let net = 0; net < circuit.nets.count; net++) {
      const instance = driverOf(circuit, net);
      if (instance === NONE || cellOf(circuit, instance).kind !== 'combinational') continue;
      const inputs = pinsOf(circuit, instance, 'input').length;
      if (inputs > 1) offer([net, ...causes.ofInstance(instance)], sizeOf(inputs));
    }
  });
}

const totalLength = (wires: readonly WireSegment[]): number =>
  wires.reduce((sum, wire) => sum + lengthOf(wire), 0);

/** By length, and with every net as likely as any other. */
function layerSpreads(circuit: Circuit, layout: LayoutKnowledge, causes: Causes, stratum: Stratum): Spread[] {
  const { layers } = layout;
  const count = Math.min(circuit.nets.count, SAMPLED_NETS);
  const samples = Array.from({ length: count }, (_, index) => {
    const net = Math.floor((index * circuit.nets.count) / count);
    const wires = stratum === 'gap' ? layout.exposedWires(net) : layout.wiresOfNet(net);
    return wires.filter((wire) => isVia(wire, layers) === (stratum === 'via'));
  });
  return [(): number => 1, totalLength].map((scaleOf) => (offer) => {
    for (const wires of samples) {
      const scale = scaleOf(wires);
      for (const wire of wires) {
        const cause = causes.ofLayer(wire.layer);
        if (cause !== undefined) offer([cause], lengthOf(wire) / scale);
      }
    }
  });
}
