/**
 * The share of random defects that each cause would draw. Nobody knows whether a process strikes nets, pins, area or
 * wire length evenly, so each is tried, and a cause is given the largest share that any of them gives it.
 */
import { type Circuit, NONE } from '../design/circuit.ts';
import { cellOf, driverOf, pinsOf, readersOf } from '../design/lookup.ts';
import type { LayoutKnowledge } from '../diagnosis/layoutKnowledge.ts';
import type { DiagnosisSubject } from '../diagnosis/subject.ts';
import type { WireSegment } from '../protocol/report.ts';
import { copiesOf } from '../simulation/sites.ts';
import { isVia, lengthOf, type Stratum } from './blame.ts';
import type { Causes } from './causes.ts';

/** Offers each place that a defect could take: the causes that it would point to, and its weight. */
type Spread = (offer: (causes: readonly number[], weight: number) => void) => void;

/** The layers' shares are taken from this many nets, evenly spaced. */
const SAMPLED_NETS = 2000;

/** By cause. */
export function exposureOf(subject: DiagnosisSubject, causes: Causes, stratum: Stratum): Float64Array {
  const largest = new Float64Array(causes.count);
  for (const spread of spreadsOf(subject, causes, stratum)) {
    const weights = new Float64Array(causes.count);
    let total = 0;
    spread((blamed, weight) => {
      for (const cause of blamed) weights[cause] += weight;
      total += weight;
    });
    if (total === 0) continue;
    for (let cause = 0; cause < largest.length; cause++)
      largest[cause] = Math.max(largest[cause], weights[cause] / total);
  }
  return largest;
}

function spreadsOf(subject: DiagnosisSubject, causes: Causes, stratum: Stratum): Spread[] {
  const { circuit, layout } = subject;
  switch (stratum) {
    case 'net':
      return [false, true].flatMap((testedOnly) => netSpreads(subject, causes, testedOnly));
    case 'gate':
      return gateSpreads(circuit, causes);
    case 'flip-flop':
      return [
        (offer) => circuit.states.instance.forEach((instance) => void offer(causes.ofInstance(instance), 1)),
      ];
    default:
      return layout ? layerSpreads(circuit, layout, causes, stratum) : [];
  }
}

/** A logic defect shows only where a test observes it, and on the shift path it shows as a broken chain. */
function netSpreads(
  { circuit, tests, layout }: DiagnosisSubject,
  causes: Causes,
  testedOnly: boolean,
): Spread[] {
  const { nets, pins } = circuit;
  const counts = (node: number, path: 'shiftNets' | 'shiftPins', id: number): boolean =>
    !testedOnly ||
    tests.some(
      ({ model }) => !model[path][id] && model.blocks.some((block) => copiesOf(block, node).length > 0),
    );
  const spread =
    (stemWeight: (net: number) => number, branchWeight: (net: number) => number): Spread =>
    (offer) => {
      for (let net = 0; net < nets.count; net++) {
        if (counts(nets.node[net], 'shiftNets', net))
          offer([net, ...causes.ofInstance(driverOf(circuit, net))], stemWeight(net));
        const weight = branchWeight(net);
        for (const pin of weight > 0 ? readersOf(circuit, net) : []) {
          if (pins.node[pin] !== NONE && counts(pins.node[pin], 'shiftPins', pin))
            offer([net, ...causes.ofInstance(pins.instance[pin])], weight);
        }
      }
    };
  const [always, never] = [(): number => 1, (): number => 0];
  const spreads = [spread(always, never), spread(always, always), spread(never, always)];
  if (!layout?.geometry) return spreads;
  const lengths = Float64Array.from(nets.node, (_, net) => totalLength(layout.wiresOfNet(net)));
  const perBranch = (net: number): number => lengths[net] / readersOf(circuit, net).length;
  return [...spreads, spread((net) => lengths[net], never), spread(never, perBranch)];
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
