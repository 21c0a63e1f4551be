/** Every place where a logic defect can sit: each net's stem and, where it fans out, each branch. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { nodeCount } from '../../design/logic.ts';
import type { Site } from '../../simulation/defect.ts';

const indexes = new WeakMap<Circuit, SiteIndex>();

export function siteIndexOf(circuit: Circuit): SiteIndex {
  const index = indexes.get(circuit) ?? new SiteIndex(circuit);
  indexes.set(circuit, index);
  return index;
}

/** Site ids run through the nets, then the pins, then the ports. */
export class SiteIndex {
  readonly count: number;
  /** At 4 × circuit node + slot, with slot 3 for the output: the site there, or NONE. */
  readonly siteAt: Int32Array;
  private readonly portsOfNet = new Map<number, number[]>();

  constructor(private readonly circuit: Circuit) {
    const { nets, pins, ports } = circuit;
    ports.forEach(({ net, readNode }, port) => {
      if (readNode !== NONE) this.portsOfNet.set(net, [...(this.portsOfNet.get(net) ?? []), port]);
    });
    this.siteAt = new Int32Array(4 * nodeCount(circuit.logic)).fill(NONE);
    let count = nets.count;
    for (let net = 0; net < nets.count; net++) this.siteAt[4 * nets.node[net] + 3] = net;
    for (let pin = 0; pin < pins.count; pin++) {
      if (pins.node[pin] === NONE || pins.net[pin] === NONE || this.fanOut(pins.net[pin]) < 2) continue;
      const lowestSlot = 31 - Math.clz32(pins.slots[pin] & -pins.slots[pin]);
      this.siteAt[4 * pins.node[pin] + lowestSlot] = nets.count + pin;
      count++;
    }
    ports.forEach(({ net, readNode }, port) => {
      if (readNode !== NONE && this.fanOut(net) > 1)
        this.siteAt[4 * readNode + 3] = nets.count + pins.count + port;
    });
    this.count = count;
  }

  site(id: number): Site {
    const { nets, pins, ports } = this.circuit;
    if (id < nets.count) return { net: id };
    const pin = id - nets.count;
    return pin < pins.count
      ? { net: pins.net[pin], pin }
      : { net: ports[pin - pins.count].net, port: pin - pins.count };
  }

  /** The net that a node of the circuit carries, or NONE. */
  stemAt(node: number): number {
    const id = this.siteAt[4 * node + 3];
    return id < this.circuit.nets.count ? id : NONE;
  }

  idOf({ net, pin, port }: Site): number {
    const { nets, pins } = this.circuit;
    if (pin !== undefined) return nets.count + pin;
    return port === undefined ? net : nets.count + pins.count + port;
  }

  fanOut(net: number): number {
    const { readerStart } = this.circuit.nets;
    return readerStart[net + 1] - readerStart[net] + (this.portsOfNet.get(net)?.length ?? 0);
  }

  /** A net that does not fan out is its own only branch. */
  branchesOf(net: number): Site[] {
    if (this.fanOut(net) < 2) return [{ net }];
    const { readerStart, readers } = this.circuit.nets;
    const pins = Array.from(
      readers.subarray(readerStart[net], readerStart[net + 1]),
      (pin): Site => ({ net, pin }),
    );
    return [...pins, ...(this.portsOfNet.get(net) ?? []).map((port) => ({ net, port }))];
  }
}
