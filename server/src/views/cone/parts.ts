/** The netlist as a schematic sees it: free of loops, with each flip-flop split into its two ends. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { cellOf, driverOf, pinsOf, readersOf } from '../../design/lookup.ts';
import type { TestModel } from '../../patterns/model.ts';

const KINDS = ['gate', 'launch', 'capture', 'input', 'output'] as const;
export type PartKind = (typeof KINDS)[number];

/** A kind, packed with the index of an instance or, for `input` and `output`, of a port. */
export type Part = number;

export const partOf = (kind: PartKind, index: number): Part => index * KINDS.length + KINDS.indexOf(kind);
export const kindOf = (part: Part): PartKind => KINDS[part % KINDS.length];
export const indexOf = (part: Part): number => Math.floor(part / KINDS.length);
export const isPort = (part: Part): boolean => kindOf(part) === 'input' || kindOf(part) === 'output';
export const isEnd = (part: Part): boolean => kindOf(part) === 'capture' || kindOf(part) === 'output';

/** Where a part meets a net. A port has no pin. */
export interface Terminal {
  readonly part: Part;
  readonly pin: number;
  readonly net: number;
}

export class Parts {
  private readonly portsOfNet: Map<number, number[]> = new Map();

  constructor(
    readonly circuit: Circuit,
    private readonly model: TestModel,
  ) {
    for (const [port, { net }] of circuit.ports.entries()) {
      this.portsOfNet.set(net, [...(this.portsOfNet.get(net) ?? []), port]);
    }
  }

  /** The part that holds an instance's inputs, or its outputs. */
  ofInstance(instance: number, side: 'input' | 'output'): Part {
    const { kind } = cellOf(this.circuit, instance);
    if (kind === 'combinational' || kind === 'tri-state') return partOf('gate', instance);
    return partOf(side === 'input' ? 'capture' : 'launch', instance);
  }

  exists(part: Part): boolean {
    const count = isPort(part) ? this.circuit.ports.length : this.circuit.instances.count;
    return Number.isInteger(part) && part >= 0 && indexOf(part) < count;
  }

  /** A flip-flop's clock, scan and reset pins, which would swamp the data if they were followed. */
  isControl({ part, pin }: Terminal): boolean {
    return kindOf(part) === 'capture' && this.model.shiftPins[pin] === 1;
  }

  inputs(part: Part): Terminal[] {
    return kindOf(part) === 'launch' || kindOf(part) === 'input' ? [] : this.terminals(part, 'input');
  }

  dataInputs(part: Part): Terminal[] {
    const inputs = this.inputs(part);
    const data = inputs.filter((input) => !this.isControl(input));
    return data.length > 0 ? data : inputs;
  }

  outputs(part: Part): Terminal[] {
    return isEnd(part) ? [] : this.terminals(part, 'output');
  }

  driver(net: number): Part | undefined {
    const instance = driverOf(this.circuit, net);
    if (instance !== NONE) return this.ofInstance(instance, 'output');
    const port = this.portsOfNet.get(net)?.find((at) => this.circuit.ports[at].direction !== 'output');
    return port === undefined ? undefined : partOf('input', port);
  }

  readers(net: number): Terminal[] {
    const { pins, ports } = this.circuit;
    const outputs = (this.portsOfNet.get(net) ?? []).filter((port) => ports[port].direction !== 'input');
    return [
      ...Array.from(readersOf(this.circuit, net), (pin) => ({
        part: this.ofInstance(pins.instance[pin], 'input'),
        pin,
        net,
      })),
      ...outputs.map((port) => ({ part: partOf('output', port), pin: NONE, net })),
    ];
  }

  fanIn(part: Part): Part[] {
    return [...new Set(this.dataInputs(part).flatMap(({ net }) => this.driver(net) ?? []))];
  }

  fanOut(part: Part): Part[] {
    const readers = this.outputs(part).flatMap(({ net }) => this.readers(net));
    return [...new Set(readers.map((reader) => reader.part))];
  }

  private terminals(part: Part, side: 'input' | 'output'): Terminal[] {
    const { pins, ports } = this.circuit;
    if (isPort(part)) return [{ part, pin: NONE, net: ports[indexOf(part)].net }];
    return pinsOf(this.circuit, indexOf(part), side)
      .map((pin) => ({ part, pin, net: pins.net[pin] }))
      .filter(({ net }) => net !== NONE);
  }
}
