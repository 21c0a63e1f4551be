/** Sites in the user's own names. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import {
  cellOf,
  instanceLocation,
  instanceName,
  netLocation,
  netName,
  pinName,
} from '../../design/lookup.ts';
import type { ReportedSite } from '../../protocol/report.ts';
import type { Site } from '../../simulation/defect.ts';

/** A branch is located at the gate that it feeds, and a stem at the gate that drives it. */
export function reportedSite(circuit: Circuit, { net, pin, port }: Site, behaviour: string): ReportedSite {
  const name = netName(circuit, net);
  if (port !== undefined)
    return { net: name, pin: circuit.ports[port].name, ...netLocation(circuit, net), behaviour };
  const onPin = pin ?? circuit.nets.driver[net];
  if (onPin === NONE) return { net: name, ...netLocation(circuit, net), behaviour };
  const instance = circuit.pins.instance[onPin];
  return {
    net: name,
    ...(pin === undefined ? {} : { pin: pinName(circuit, pin) }),
    cellType: cellOf(circuit, instance).name,
    ...instanceLocation(circuit, instance),
    behaviour,
  };
}

export function reportedInstance(circuit: Circuit, instance: number, behaviour: string): ReportedSite {
  return {
    instance: instanceName(circuit, instance),
    cellType: cellOf(circuit, instance).name,
    ...instanceLocation(circuit, instance),
    behaviour,
  };
}
