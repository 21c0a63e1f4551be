/** Copies each instance's template into one graph, and resolves nets with several drivers, or none. */
import { IntList } from '../../formats/intList.ts';
import type { CellTemplate } from '../cells/template.ts';
import { type Circuit, NONE, type Port } from '../circuit.ts';
import {
  FALSE,
  FIRST_FREE_NODE,
  LogicBuilder,
  literalOf,
  nodeCount,
  nodeOf,
  TRUE,
  UNKNOWN,
} from '../logic.ts';
import { Buses, type Drive } from './buses.ts';
import type { FlatNetlist } from './flatNetlist.ts';
import { type Connectivity, connectNets } from './nets.ts';

export interface Assembly {
  readonly circuit: Circuit;
  /** By net, for those that can float or have several drivers: what the cells together drive. */
  readonly drives: ReadonlyMap<number, Drive>;
}

export function assemble(flat: FlatNetlist): Assembly {
  return new Assembler(flat, connectNets(flat)).assemble();
}

class Assembler {
  private readonly graph = new LogicBuilder();
  private readonly pinNode: Int32Array;
  private readonly pinSlots: Uint8Array;
  private readonly states = {
    node: new IntList(),
    instance: new IntList(),
    isLatch: new IntList(),
    clock: new IntList(),
    data: new IntList(),
    clear: new IntList(),
    preset: new IntList(),
  };
  private readonly buses = new Buses(this.graph, (net, isBus) => this.driveOfPlain(net, isBus));
  private readonly testerDriven: ReadonlySet<number>;

  constructor(
    private readonly flat: FlatNetlist,
    private readonly links: Connectivity,
  ) {
    this.pinNode = new Int32Array(links.pinNet.length).fill(NONE);
    this.pinSlots = new Uint8Array(links.pinNet.length);
    this.testerDriven = new Set(
      flat.ports.filter((port) => port.direction !== 'output').map(({ bit }) => links.netOfBit[bit]),
    );
    // A net floats until a driver takes over its node.
    for (let net = 0; net < links.nets.count; net++) this.graph.addBuffer(UNKNOWN);
  }

  assemble(): Assembly {
    const { flat, links, states } = this;
    const { instances } = flat;
    const scratch = flat.templates.map((template) =>
      new Int32Array(nodeCount(template.logic)).map((_, node) => literalOf(node)),
    );
    for (let instance = 0; instance < instances.template.length; instance++) {
      const template = instances.template.data[instance];
      this.stamp(instance, flat.templates[template], scratch[template]);
    }
    const drives = this.buses.resolve();
    for (const [net, drive] of drives) this.drive(net, drive);
    const ports = flat.ports.map((port) => this.addPort(port, drives));

    const pinStart = new Int32Array(instances.template.length + 1).fill(links.pinNet.length);
    pinStart.set(instances.firstPin.toArray());
    const circuit: Circuit = {
      files: flat.files,
      logic: this.graph.view().slice(),
      cells: flat.templates.map((template) => template.type),
      scopes: flat.scopes,
      nets: links.nets,
      aliases: links.aliases,
      instances: {
        count: instances.template.length,
        names: instances.names.build(),
        cell: instances.template.toArray(),
        pinStart,
        scope: instances.scope.toArray(),
        file: instances.file.toArray(),
        line: instances.line.toArray(),
      },
      pins: {
        count: links.pinNet.length,
        instance: links.pinInstance,
        net: links.pinNet,
        node: this.pinNode,
        slots: this.pinSlots,
      },
      ports,
      states: {
        count: states.node.length,
        node: states.node.toArray(),
        instance: states.instance.toArray(),
        isLatch: Uint8Array.from(states.isLatch.toArray()),
        clock: states.clock.toArray(),
        data: states.data.toArray(),
        clear: states.clear.toArray(),
        preset: states.preset.toArray(),
      },
    };
    return { circuit, drives };
  }

  /** `moved` takes the template's nodes to this instance's literals. */
  private stamp(instance: number, template: CellTemplate, moved: Int32Array): void {
    const { graph, links, states } = this;
    const { logic, outputNode } = template;
    const firstPin = this.flat.instances.firstPin.data[instance];
    const move = (literal: number): number => moved[nodeOf(literal)] ^ (literal & 1);
    let node = FIRST_FREE_NODE;
    for (let pin = 0; pin < outputNode.length; pin++) {
      const net = links.pinNet[firstPin + pin];
      moved[node++] = net === NONE ? UNKNOWN : literalOf(links.nets.node[net]);
    }
    for (let state = 0; state < template.states.length; state++) moved[node++] = graph.addSource();
    for (; node < moved.length; node++) {
      const [select, low, high] = [
        move(logic[3 * node]),
        move(logic[3 * node + 1]),
        move(logic[3 * node + 2]),
      ];
      const pin = outputNode.indexOf(node);
      const net = pin < 0 ? NONE : links.pinNet[firstPin + pin];
      if (
        net !== NONE &&
        template.enable[pin] === NONE &&
        links.driverCount[net] === 1 &&
        !this.testerDriven.has(net)
      ) {
        moved[node] = literalOf(links.nets.node[net]);
        graph.set(links.nets.node[net], select, low, high);
      } else moved[node] = graph.add(select, low, high);
    }

    for (let pin = 0; pin < outputNode.length; pin++) {
      const net = links.pinNet[firstPin + pin];
      if (template.readerNode[pin] !== NONE) {
        this.pinNode[firstPin + pin] = nodeOf(moved[template.readerNode[pin]]);
        this.pinSlots[firstPin + pin] = template.readerSlots[pin];
      }
      if (outputNode[pin] === NONE || net === NONE || nodeOf(moved[outputNode[pin]]) === links.nets.node[net])
        continue;
      const enable = template.enable[pin] === NONE ? TRUE : move(template.enable[pin]);
      const value = moved[outputNode[pin]];
      const ownWeak = template.weak[pin];
      const weak = ownWeak && { enable: move(ownWeak.enable), value: move(ownWeak.value) };
      const from = links.pinNet[firstPin + template.passes[pin]];
      if (template.passes[pin] === NONE) this.buses.add(net, { strong: { enable, value }, weak });
      else if (from !== NONE) {
        const isOneWay = template.type.pins[pin].direction === 'output';
        const weakEnable = weak?.enable ?? FALSE;
        this.buses.addSwitch(net, { from, enable, weakEnable, value: isOneWay ? value : undefined });
      }
    }
    for (const state of template.states) {
      states.node.push(nodeOf(move(state.source)));
      states.instance.push(instance);
      states.isLatch.push(Number(state.isLatch));
      for (const control of ['clock', 'data', 'clear', 'preset'] as const)
        states[control].push(move(state[control]));
    }
  }

  private driveOfPlain(net: number, isBus: boolean): Drive | undefined {
    const isHeld = this.testerDriven.has(net) || (!isBus && this.links.driverCount[net] > 0);
    return isHeld ? { strong: { enable: TRUE, value: literalOf(this.links.nets.node[net]) } } : undefined;
  }

  private drive(net: number, drive: Drive): void {
    const { enable, value } = drive.strong ?? { enable: FALSE, value: UNKNOWN };
    this.graph.set(this.links.nets.node[net], enable, this.buses.idleLevel(drive), value);
  }

  private addPort({ name, direction, bit }: FlatNetlist['ports'][number], drives: Assembly['drives']): Port {
    const { graph, links } = this;
    const net = links.netOfBit[bit];
    const node = links.nets.node[net];
    const readNode = direction === 'input' ? NONE : nodeOf(graph.addBuffer(literalOf(node)));
    const port = { name, direction, net, driveNode: NONE, enableNode: NONE, readNode };
    if (direction === 'output') return port;
    if (direction === 'input' && links.driverCount[net] === 0) {
      graph.set(node, TRUE, literalOf(node), literalOf(node));
      return { ...port, driveNode: node };
    }
    const tester = { enable: graph.addSource(), value: graph.addSource() };
    this.drive(net, this.buses.merged(drives.get(net) ?? {}, { strong: tester }));
    return { ...port, driveNode: nodeOf(tester.value), enableNode: nodeOf(tester.enable) };
  }
}
