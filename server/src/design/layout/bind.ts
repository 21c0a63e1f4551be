/** Matches DEF and SPEF to the circuit. A net that is connected otherwise than in the netlist is left out. */
import { type Def, type Point, TOP_PIN } from '../../formats/layout/def.ts';
import type { Lef } from '../../formats/layout/lef.ts';
import type { Spef } from '../../formats/layout/spef.ts';
import { type ProblemList, plural, quoted } from '../../formats/problems.ts';
import type { Location } from '../../protocol/problem.ts';
import { type Circuit, NONE } from '../circuit.ts';
import { findInstance, findNet, findPin, netName, pinName, pinOf } from '../lookup.ts';
import { stackLayers } from './layerStack.ts';
import type { Coupling, Geometry } from './layout.ts';
import { place } from './placement.ts';

const FROM_SAME_RUN = 'Use the netlist that was written from this layout.';

export function bindDef(def: Def, circuit: Circuit, problems: ProblemList, lef?: Lef): Geometry {
  const { nets, componentNames } = def;
  const instanceOf = Int32Array.from({ length: componentNames.count }, (_, component) =>
    findInstance(circuit, componentNames.text(component)),
  );
  const firstPiece = new Int32Array(circuit.nets.count);
  const endPiece = new Int32Array(circuit.nets.count);
  const isBound = new Uint8Array(circuit.nets.count);
  for (let index = 0; index < nets.name.length; index++) {
    const net = bindNet(def, index, circuit, instanceOf, problems);
    if (net === NONE) continue;
    // Where an assign joins two routed nets, neither route is the whole net, so it is given none.
    firstPiece[net] = nets.firstWire.data[index];
    const end = index + 1 < nets.name.length ? nets.firstWire.data[index + 1] : def.wires.layer.length;
    endPiece[net] = isBound[net] ? firstPiece[net] : end;
    isBound[net] = 1;
  }
  for (const special of def.specialNets) {
    const net = findNet(circuit, special.name);
    if (net === NONE || circuit.nets.driver[net] === NONE) continue;
    // With only a part of its wires, a net would seem to have fewer neighbours than it has.
    endPiece[net] = firstPiece[net];
    const message = `Net ${quoted(special.name)} has special routing, which is not read, so it is diagnosed without a route.`;
    problems.report('warning', special, message, 'special net');
  }
  const placement = place(def, circuit, instanceOf, lef, problems);
  if (nets.name.length > 0) checkCoverage(def.file, circuit, (net) => isBound[net] === 1, problems);
  else if (placement.width.every((width) => width === 0)) {
    const message = `This file places none of the netlist's instances. ${FROM_SAME_RUN}`;
    problems.report('error', { file: def.file, line: 1 }, message);
  }
  if (def.wires.layer.length === 0) {
    const message =
      'This DEF file has no routes, so only cells get coordinates. Write it after detailed routing.';
    problems.report('warning', { file: def.file, line: 1 }, message);
  }
  return {
    unitsPerMicron: def.unitsPerMicron,
    outline: polygonOf(def.outline),
    ...stackLayers(def, lef?.routingLayers.length ? lef : undefined, problems),
    firstPiece,
    endPiece,
    placement,
    portPlaces: circuit.ports.map(({ name }) => def.pinPlaces.get(name)),
  };
}

/** By its pins where it has any, since flattening tools choose differently among a net's names. */
function bindNet(
  def: Def,
  index: number,
  circuit: Circuit,
  instanceOf: Int32Array,
  problems: ProblemList,
): number {
  const { nets, connections, words, componentNames } = def;
  const location = { file: def.file, line: nets.line.data[index] };
  const name = nets.name[index];
  const end = index + 1 < nets.name.length ? nets.firstConnection.data[index + 1] : connections.pin.length;
  const pins: number[] = [];
  let stranger: string | undefined;
  for (let connection = nets.firstConnection.data[index]; connection < end; connection++) {
    const component = connections.component.data[connection];
    if (component === TOP_PIN) continue;
    if (instanceOf[component] === NONE) stranger = componentNames.text(component);
    else pins.push(pinOf(circuit, instanceOf[component], words.text(connections.pin.data[connection])));
  }
  const connected = pins.filter((pin) => pin !== NONE && circuit.pins.net[pin] !== NONE);
  const net = connected.length > 0 ? circuit.pins.net[connected[0]] : findNet(circuit, name);
  if (net === NONE) {
    // A power net has only pins that the circuit drops.
    if (pins.length === 0 && stranger !== '*') reportUnknown(location, name, problems);
    return NONE;
  }
  const stray = connected.find((pin) => circuit.pins.net[pin] !== net);
  if (stray === undefined) return net;
  const message = (): string =>
    `Net ${quoted(name)} joins ${pinName(circuit, connected[0])} and ${pinName(circuit, stray)}, which the netlist does not, so its route is ignored. ${FROM_SAME_RUN}`;
  problems.report('warning', location, message, 'rewired');
  return NONE;
}

function reportUnknown(location: Location, name: string, problems: ProblemList): void {
  const message = `The netlist has no net ${quoted(name)}, so it is ignored. ${FROM_SAME_RUN}`;
  problems.report('warning', location, message, 'unknown net');
}

/** Only a net from a gate to a gate is sure to need a wire. */
function checkCoverage(
  file: string,
  circuit: Circuit,
  has: (net: number) => boolean,
  problems: ProblemList,
): void {
  const { count, driver, readerStart } = circuit.nets;
  const wired = Array.from({ length: count }, (_, net) => net).filter(
    (net) => driver[net] !== NONE && readerStart[net + 1] > readerStart[net],
  );
  const missing = wired.filter((net) => !has(net));
  if (missing.length === 0) return;
  const lack = `This file lacks ${missing.length.toLocaleString('en-US')} of the netlist's ${plural(wired.length, 'inner net')}, such as ${quoted(netName(circuit, missing[0]))}`;
  const isOtherDesign = 2 * missing.length > wired.length;
  const effect = isOtherDesign ? 'It seems to be of another design.' : 'They are diagnosed without it.';
  problems.report(
    isOtherDesign ? 'error' : 'warning',
    { file, line: 1 },
    `${lack}. ${effect} ${FROM_SAME_RUN}`,
  );
}

/** DEF writes a rectangle as two corners. */
function polygonOf(points: readonly Point[]): readonly Point[] {
  if (points.length !== 2) return points;
  const [first, second] = points;
  return [first, [second[0], first[1]], second, [first[0], second[1]]];
}

export function bindSpef(spef: Spef, circuit: Circuit, problems: ProblemList): Coupling {
  const coupled = new Array<number[] | undefined>(circuit.nets.count).fill(undefined);
  const netOf = spef.nets.map(({ name, line, pin }) => {
    const byPin = pin === undefined ? NONE : (circuit.pins.net[findPin(circuit, pin)] ?? NONE);
    const net = byPin === NONE ? findNet(circuit, name) : byPin;
    if (net === NONE) reportUnknown({ file: spef.file, line }, name, problems);
    else coupled[net] = [];
    return net;
  });
  checkCoverage(spef.file, circuit, (net) => coupled[net] !== undefined, problems);
  if (spef.couplings.length === 0) {
    const message =
      'This SPEF file has no coupling capacitors, so it is ignored. Extract it without grounding them.';
    problems.report('warning', { file: spef.file, line: 1 }, message);
    return [];
  }
  for (let at = 0; at < spef.couplings.length; at += 2) {
    const [first, second] = [netOf[spef.couplings[at]], netOf[spef.couplings[at + 1]]];
    if (first === NONE || second === NONE || first === second) continue;
    coupled[first]?.push(second);
    coupled[second]?.push(first);
  }
  return coupled.map((nets) => nets && [...new Set(nets)]);
}
