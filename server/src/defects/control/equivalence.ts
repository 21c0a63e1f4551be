/** Stuck sites that the wiring alone makes one defect. No simulation is involved, so no X can spoil the proof. */

import { throughBuffers } from '../../design/buffers.ts';
import { type Circuit, NONE } from '../../design/circuit.ts';
import { literalOf, nodeOf } from '../../design/logic.ts';
import { pinsOf, readersOf } from '../../design/lookup.ts';
import { siteIndexOf } from '../../diagnosis/evidence/siteIndex.ts';
import type { ControlDefect, Site } from '../../simulation/defect.ts';

/** The net of a buffer or inverter, and 1 if it inverts. */
function repeatedBy(circuit: Circuit, pin: number): { net: number; inversion: number } | undefined {
  const { pins, nets } = circuit;
  const [inputs, outputs] = (['input', 'output'] as const).map((side) =>
    pinsOf(circuit, pins.instance[pin], side),
  );
  if (inputs.length !== 1 || outputs.length !== 1 || pins.net[outputs[0]] === NONE) return undefined;
  const net = pins.net[outputs[0]];
  const [from, to] = [pins.net[pin], net].map((one) => throughBuffers(circuit, literalOf(nets.node[one])));
  return nodeOf(from) === nodeOf(to) ? { net, inversion: (from ^ to) & 1 } : undefined;
}

/** Whether it leads, through buffers, to nothing but flip-flops' clock pins. These see no edge at either level. */
function onlyClocks(circuit: Circuit, { net, pin }: Site): boolean {
  const readers = pin === undefined ? [...readersOf(circuit, net)] : [pin];
  if (pin === undefined && readers.length !== siteIndexOf(circuit).fanOut(net)) return false;
  return readers.every((reader) => {
    const repeated = repeatedBy(circuit, reader);
    if (repeated) return onlyClocks(circuit, { net: repeated.net });
    const { states, pins, nets } = circuit;
    const instance = pins.instance[reader];
    const own = [...states.instance.keys()].filter((state) => states.instance[state] === instance);
    if (own.length !== 1 || states.isLatch[own[0]]) return false;
    const sourceOf = (literal: number): number => nodeOf(throughBuffers(circuit, literal));
    const source = sourceOf(literalOf(nets.node[net]));
    const alike = pinsOf(circuit, instance, 'input').filter(
      (one) => pins.net[one] !== NONE && sourceOf(literalOf(nets.node[pins.net[one]])) === source,
    );
    return alike.length === 1 && sourceOf(states.clock[own[0]]) === source;
  });
}

/** Equal for equivalent defects: the last site of the unbranched run of buffers that it lies on, and its level there. */
export function equivalenceKey(circuit: Circuit, { site: start, behaviour }: ControlDefect): string {
  let site = start;
  let level = Number(behaviour === 'stuck-at-1');
  while (behaviour.startsWith('stuck') && site.port === undefined) {
    const { net } = site;
    const pin =
      site.pin ?? (siteIndexOf(circuit).fanOut(net) === 1 ? readersOf(circuit, net).at(0) : undefined);
    if (pin === undefined) break;
    const repeated = repeatedBy(circuit, pin);
    site = repeated ? { net: repeated.net } : { net, pin };
    if (!repeated) break;
    level ^= repeated.inversion;
  }
  const how = !behaviour.startsWith('stuck') ? behaviour : onlyClocks(circuit, site) ? 'dead' : level;
  return `${site.net} ${site.pin} ${site.port} ${how}`;
}
