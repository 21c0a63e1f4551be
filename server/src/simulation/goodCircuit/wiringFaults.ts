/** Names the slips in a netlist that make X: nets with no driver or with two, and inputs left open. */
import { ASSUMED_SCAN } from '../../design/assumedScan.ts';
import { type Circuit, NONE } from '../../design/circuit.ts';
import { cellOf, cellPinOf, instanceLocation, netLocation, netName, pinName } from '../../design/lookup.ts';
import { listed, plural, quoted } from '../../formats/problems.ts';
import type { Location, Problem } from '../../protocol/problem.ts';

export function wiringFaults(circuit: Circuit): Problem[] {
  const { nets, pins, ports } = circuit;
  const isRead = new Uint8Array(nets.count);
  /** By net, those that are always on. */
  const drivers = new Int32Array(nets.count);
  const openPins: number[] = [];
  for (let pin = 0; pin < pins.count; pin++) {
    const net = pins.net[pin];
    if (cellPinOf(circuit, pin).direction !== 'input') {
      if (net !== NONE && cellOf(circuit, pins.instance[pin]).kind !== 'tri-state') drivers[net]++;
    } else if (net !== NONE) isRead[net] = 1;
    else if (pins.node[pin] !== NONE) openPins.push(pin);
  }
  for (const { net, direction } of ports) {
    if (direction === 'output') isRead[net] = 1;
    else if (direction === 'input') drivers[net]++;
  }
  const testerDriven = new Set(ports.filter(({ direction }) => direction !== 'output').map(({ net }) => net));
  // The assumed chain is not in the netlist, so no pin drives its scan-out.
  for (const { net, name } of ports) if (name === ASSUMED_SCAN.out) isRead[net] = 0;
  const all = [...isRead.keys()];
  const undriven = all.filter((net) => isRead[net] && nets.driver[net] === NONE && !testerDriven.has(net));
  const contended = all.filter((net) => drivers[net] > 1);

  const ofNet = (net: number): [string, Location] => [netName(circuit, net), netLocation(circuit, net)];
  const ofPin = (pin: number): [string, Location] => [
    pinName(circuit, pin),
    instanceLocation(circuit, pins.instance[pin]),
  ];
  return [
    ...warn(undriven, ofNet, 'net', 'read but never driven, and so X'),
    ...warn(
      contended,
      ofNet,
      'net',
      'driven from more than one place, and so X wherever the drivers disagree',
    ),
    ...warn(openPins, ofPin, 'input pin', 'left open, and so X'),
  ];
}

function warn(
  ids: readonly number[],
  describe: (id: number) => [string, Location],
  noun: string,
  fault: string,
): Problem[] {
  if (ids.length === 0) return [];
  const names = listed(ids.map((id) => quoted(describe(id)[0])));
  const message = `${plural(ids.length, noun)} ${ids.length === 1 ? 'is' : 'are'} ${fault}: ${names}.`;
  return [{ ...describe(ids[0])[1], severity: 'warning', message }];
}
