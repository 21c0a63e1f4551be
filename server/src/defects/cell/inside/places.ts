/** The places inside cells that a defect stands for, by their SPICE names. */

import { NONE } from '../../../design/circuit.ts';
import { pinsOf, readersOf } from '../../../design/lookup.ts';
import type { Network } from '../../../design/transistors/network.ts';
import type { Place } from '../../../design/transistors/places.ts';
import type { InsidePlace } from '../../../protocol/report.ts';
import type { Bridge, CellDefect, ChainDefect } from '../../../simulation/defect.ts';
import type { Subject } from '../../../simulation/subject.ts';
import type { InsideShare } from '../../kind.ts';
import { flipFlopBehaviours } from './flipFlops.ts';

/** Of stuck links of a chain: those whose cause is inside a flip-flop, and not in the wire between two. */
const IN_FLIP_FLOP = 0.6;

/** The same, of shorts between two nets that meet at a cell. */
const BETWEEN_PINS = 0.5;

export function namedPlace({ nodeNames, transistors }: Network, place: Place): InsidePlace {
  return place.type === 'short'
    ? { type: 'short', nodes: [nodeNames[place.nodes[1]], place.well ?? nodeNames[place.nodes[0]]] }
    : { type: 'open', transistor: transistors[place.transistor].name, terminals: [place.terminal] };
}

export function insideCell({ transistors }: Subject, { instance, flaw }: CellDefect): InsideShare[] {
  const cell = transistors?.cellOfInstance(instance);
  return cell && flaw ? [{ instance, place: namedPlace(cell.network, flaw.place), share: 1 }] : [];
}

/** Two nets on the pins of one cell may be shorted within it. */
export function insideBridge({ circuit, transistors }: Subject, { nets }: Bridge): InsideShare[] {
  const { pins } = circuit;
  const [first, second] = nets.map((net) => [circuit.nets.driver[net], ...readersOf(circuit, net)]);
  const shorts = first.flatMap((pin) => {
    const instance = pins.instance[pin] ?? NONE;
    const other = second.find((own) => pins.instance[own] === instance);
    const cell = other === undefined ? undefined : transistors?.cellOfInstance(instance);
    if (!cell || other === undefined) return [];
    const all = [...pinsOf(circuit, instance, 'input'), ...pinsOf(circuit, instance, 'output')];
    const { inputs, outputs } = cell.network;
    const [low, high] = [pin, other]
      .map((own) => [...inputs, ...outputs][all.indexOf(own)])
      .sort((a, b) => a - b);
    return { instance, place: namedPlace(cell.network, { type: 'short', nodes: [low, high] }) };
  });
  return shorts.map((short) => ({ ...short, share: BETWEEN_PINS / shorts.length }));
}

/** A link is stuck if the flip-flop before it is, or if the one after it can capture but not shift. */
export function insideChain({ circuit, tests, transistors }: Subject, defect: ChainDefect): InsideShare[] {
  const value = ['stuck-at-0', 'stuck-at-1'].indexOf(defect.behaviour);
  const model = tests
    .map((test) => test.model)
    .find(({ chains }) => chains.some(({ name }) => name === defect.chain));
  const chain = model?.chains.find(({ name }) => name === defect.chain);
  if (!transistors || !model || !chain || value < 0 || defect.intermittent) return [];
  const last = chain.cells.length - 1;
  const causes = [defect.cell, defect.cell - 1].flatMap((position) => {
    if (position < 0 || position > last) return [];
    const instance = circuit.states.instance[chain.cells[position]];
    const isBefore = position === defect.cell;
    const feedsLogic = pinsOf(circuit, instance, 'output').some(
      (pin) => readersOf(circuit, circuit.pins.net[pin]).length > 1,
    );
    const cell = transistors.cellOfInstance(instance);
    const behaviours = cell && flipFlopBehaviours(circuit, model, instance, cell);
    if (!behaviours || (isBefore ? feedsLogic && !defect.inCell : defect.inCell)) return [];
    const state = value ^ chain.inverted[Math.min(defect.cell, last)] ^ chain.inverted[position];
    return behaviours.families
      .flat()
      .filter((variant) => behaviours.isStuck(variant, state, isBefore))
      .map(({ flaw, share }) => ({ instance, place: namedPlace(cell.network, flaw.place), share }));
  });
  const total = causes.reduce((sum, { share }) => sum + share, 0);
  return causes.map((cause) => ({ ...cause, share: (IN_FLIP_FLOP * cause.share) / total }));
}
