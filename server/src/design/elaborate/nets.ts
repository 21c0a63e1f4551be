/** Makes one net of each set of joined bits, and links nets with pins. */
import { IntList } from '../../formats/intList.ts';
import { NamesBuilder } from '../../formats/names.ts';
import { type Aliases, type Nets, NONE } from '../circuit.ts';
import { FIRST_FREE_NODE } from '../logic.ts';
import type { FlatNetlist } from './flatNetlist.ts';

export interface Connectivity {
  readonly nets: Nets;
  readonly aliases: Aliases;
  readonly netOfBit: Int32Array;
  readonly pinNet: Int32Array;
  readonly pinInstance: Int32Array;
  /** By net. */
  readonly driverCount: Int32Array;
}

export function connectNets(flat: FlatNetlist): Connectivity {
  const netOfBit = new Int32Array(flat.bits.parent.length);
  const namingBit = new IntList();
  for (let bit = 0; bit < netOfBit.length; bit++) {
    const root = flat.rootOf(bit);
    netOfBit[bit] = root === bit ? namingBit.push(bit) : netOfBit[root];
  }
  const count = namingBit.length;
  const pinNet = flat.pinBit.toArray().map((bit) => (bit === NONE ? NONE : netOfBit[bit]));
  const pinInstance = new Int32Array(pinNet.length);
  const isRead = new Uint8Array(pinNet.length);
  const driver = new Int32Array(count).fill(NONE);
  const driverCount = new Int32Array(count);
  const readerStart = new Int32Array(count + 1);
  const portBits =
    flat.ports.length === 0 ? 0 : flat.ports.reduce((most, { bit }) => Math.max(most, bit), 0) + 1;
  for (let instance = 0, pin = 0; instance < flat.instances.template.length; instance++) {
    for (const { direction } of flat.templates[flat.instances.template.data[instance]].type.pins) {
      const net = pinNet[pin];
      pinInstance[pin] = instance;
      if (net !== NONE && direction !== 'output') {
        isRead[pin] = 1;
        readerStart[net + 1]++;
      }
      if (net !== NONE && direction !== 'input' && driverCount[net]++ === 0) {
        driver[net] = pin;
        // A net is known by its name at the driver, unless that is made up or the net is a port of the chip.
        const bit = flat.pinBit.data[pin];
        if (bit < portBits || (namingBit.data[net] >= portBits && !isMadeUp(flat, bit)))
          namingBit.data[net] = bit;
      }
      pin++;
    }
  }
  for (let net = 0; net < count; net++) readerStart[net + 1] += readerStart[net];
  const readers = new Int32Array(readerStart[count]);
  const cursor = readerStart.slice();
  for (let pin = 0; pin < pinNet.length; pin++) if (isRead[pin]) readers[cursor[pinNet[pin]]++] = pin;

  const naming = namingBit.toArray();
  const aliasBits = netOfBit.map((_, bit) => bit).filter((bit) => naming[netOfBit[bit]] !== bit);
  const nets: Nets = {
    count,
    names: namesOf(flat, naming),
    file: naming.map((bit) => flat.bits.file.data[bit]),
    line: naming.map((bit) => flat.bits.line.data[bit]),
    node: naming.map((_, net) => FIRST_FREE_NODE + net),
    driver,
    readerStart,
    readers,
  };
  const aliases = { names: namesOf(flat, aliasBits), net: aliasBits.map((bit) => netOfBit[bit]) };
  return { nets, aliases, netOfBit, pinNet, pinInstance, driverCount };
}

function isMadeUp({ bits: { names } }: FlatNetlist, bit: number): boolean {
  const [dollar, slash] = [36, 47];
  for (let at = names.start[bit + 1] - 1; at >= names.start[bit]; at--) {
    if (names.bytes[at] === dollar) return at === names.start[bit] || names.bytes[at - 1] === slash;
  }
  return false;
}

function namesOf({ bits: { names } }: FlatNetlist, bits: Int32Array): Nets['names'] {
  const builder = new NamesBuilder();
  for (const bit of bits) {
    builder.append(names.bytes, names.start[bit], names.start[bit + 1]);
    builder.finish();
  }
  return builder.build();
}
