/**
 * Plays a trace's inputs into the netlist. That gives every net's value, even from an RTL trace or one of the ports
 * alone, and shows whether the trace is of this design. Cycle n is the moment before the clock's n-th rising edge.
 */
import { type Circuit, NONE, type Port } from '../../design/circuit.ts';
import { X } from '../../design/logic.ts';
import { cellOf, driverOf, netName } from '../../design/lookup.ts';
import { InputError, type ProblemList, plural, quoted } from '../../formats/problems.ts';
import type { VcdHeader } from '../../formats/vcd/header.ts';
import type { VcdListener } from '../../formats/vcd/reader.ts';
import { bindTrace, type TraceBinding, type TraceOptions } from './bind.ts';
import { Machine } from './machine.ts';
import { inputPorts, netsOfState } from './structure.ts';

export interface Moment {
  readonly cycle: number;
  readonly timeNs: number;
  /** The trace does not show the cycle before this one, so no change between the two is a real one. */
  readonly followsGap: boolean;
}

/** `levels` is by node, and is overwritten after the call. */
export type CycleVisitor = (levels: Uint8Array, moment: Moment) => void;

export interface TraceExtent {
  readonly file: string;
  readonly clock: Port;
  readonly cycles: number;
  readonly firstNs: number;
  readonly lastNs: number;
}

const LEVEL_OF_BYTE = new Uint8Array(256).map((_, byte) => {
  const character = String.fromCharCode(byte);
  if (/[0l]/i.test(character)) return 0;
  return /[1h]/i.test(character) ? 1 : X;
});

/** By net: the node that takes its value from the trace, or NONE. Those are inputs and black-box outputs. */
function drivenNodes(circuit: Circuit): Int32Array {
  const driven = circuit.nets.node.map((node, net) => {
    const driver = driverOf(circuit, net);
    return driver !== NONE && cellOf(circuit, driver).kind === 'black-box' ? node : NONE;
  });
  for (const port of inputPorts(circuit)) driven[port.net] = port.driveNode;
  return driven;
}

export class TraceReplay implements VcdListener {
  private readonly machine: Machine;
  private readonly binding: TraceBinding;
  private readonly driven: Int32Array;
  private readonly outputs: readonly number[];
  private readonly stored: readonly { node: number; net: number; inverted: number }[];
  /** By net. */
  private readonly traced: Uint8Array;
  /** The nets that change at the present time, each followed by its level. */
  private readonly changes: number[] = [];
  private now = { ticks: 0, line: 1 };
  private cycles = 0;
  private followsGap = true;
  private firstNs = 0;
  private lastNs = 0;
  private mismatchingCycles = 0;
  private firstMismatch: { line: number; text: string } | undefined;

  constructor(
    private readonly circuit: Circuit,
    private readonly header: VcdHeader,
    private readonly options: TraceOptions,
    private readonly visit: CycleVisitor,
    private readonly problems: ProblemList,
  ) {
    this.driven = drivenNodes(circuit);
    this.outputs = circuit.ports.filter((port) => port.direction === 'output').map(({ net }) => net);
    this.stored = Array.from(circuit.states.node).flatMap((node, state) =>
      netsOfState(circuit, state).map((shown) => ({ node, ...shown })),
    );
    const compared = new Set([...this.outputs, ...this.stored.map(({ net }) => net)]);
    const isWanted = (net: number): boolean => this.driven[net] !== NONE || compared.has(net);
    this.binding = bindTrace(circuit, header, options, isWanted, problems);
    this.traced = new Uint8Array(circuit.nets.count).fill(X);
    this.machine = new Machine(circuit);
    for (const { port, level } of this.binding.tied) this.machine.set(port.driveNode, level);
    for (const { enableNode } of circuit.ports) if (enableNode !== NONE) this.machine.set(enableNode, 1);
    this.machine.settle();
  }

  change(variable: number, bytes: Uint8Array, from: number, to: number): void {
    const nets = this.binding.netsOfCode[variable];
    const padding = LEVEL_OF_BYTE[bytes[from]] === X ? X : 0;
    for (let pair = 0; pair < nets.length; pair += 2) {
      const at = to - 1 - nets[pair];
      this.changes.push(nets[pair + 1], at < from ? padding : LEVEL_OF_BYTE[bytes[at]]);
    }
  }

  time(ticks: number, line: number): void {
    if (ticks === this.now.ticks) return;
    this.applyChanges();
    this.now = { ticks, line };
  }

  /** The design has run on unseen, so its registers are unknown until the trace shows them again. */
  pause(): void {
    this.applyChanges();
    const { machine, driven, traced, circuit } = this;
    const tied = new Set(this.binding.tied.map(({ port }) => port.driveNode));
    traced.fill(X);
    for (const node of [...driven, ...circuit.states.node])
      if (node !== NONE && !tied.has(node)) machine.set(node, X);
    machine.settle();
    this.followsGap = true;
  }

  /** Throws InputError when the trace has no cycles, or is not what the netlist does. */
  finish(): TraceExtent {
    this.applyChanges();
    const { file } = this.header;
    const { clock } = this.binding;
    const { cycles, firstNs, lastNs, firstMismatch } = this;
    if (cycles === 0) {
      const message = `The clock ${quoted(clock.name)} never rises in this trace. If another input is the clock, name it with --clock.`;
      throw new InputError({ file, line: this.now.line }, message);
    }
    if (firstMismatch) {
      const location = { file, line: firstMismatch.line };
      const message = `The trace and the netlist disagree in ${this.mismatchingCycles} of ${plural(cycles, 'cycle')}. ${firstMismatch.text}`;
      const advice =
        'Check that this is a good run of this version of the design, whose inputs do not race the clock, or pass --allow-mismatches.';
      if (!this.options.allowMismatches) throw new InputError(location, `${message} ${advice}`);
      this.problems.report('warning', location, message);
    }
    return { file, clock, cycles, firstNs, lastNs };
  }

  private applyChanges(): void {
    const { changes, traced, driven, machine } = this;
    const clockNet = this.binding.clock.net;
    let clock = traced[clockNet];
    for (let at = 0; at < changes.length; at += 2) if (changes[at] === clockNet) clock = changes[at + 1];
    if (traced[clockNet] === 0 && clock === 1) this.sample();
    let anyDriven = false;
    for (let at = 0; at < changes.length; at += 2) {
      const net = changes[at];
      traced[net] = changes[at + 1];
      if (driven[net] !== NONE) anyDriven = machine.set(driven[net], traced[net]) || anyDriven;
    }
    changes.length = 0;
    if (anyDriven) machine.settle();
  }

  private sample(): void {
    const { machine, traced } = this;
    this.lastNs = Number((this.now.ticks * this.header.tickNs).toPrecision(15));
    if (this.cycles === 0) this.firstNs = this.lastNs;
    // Where the trace shows a register it wins, so that a trace may start in the middle of a run.
    let mismatch = NONE;
    let anyAdopted = false;
    for (const { node, net, inverted } of this.stored) {
      if (traced[net] === X) continue;
      if (mismatch === NONE && this.disagrees(net)) mismatch = net;
      anyAdopted = machine.set(node, traced[net] ^ inverted) || anyAdopted;
    }
    if (anyAdopted) machine.settle();
    if (mismatch === NONE) mismatch = this.outputs.find((net) => this.disagrees(net)) ?? NONE;
    if (mismatch !== NONE) this.noteMismatch(mismatch);
    this.visit(machine.levels, { cycle: this.cycles++, timeNs: this.lastNs, followsGap: this.followsGap });
    this.followsGap = false;
  }

  private disagrees(net: number): boolean {
    return (this.traced[net] ^ this.machine.levels[this.circuit.nets.node[net]]) === 1;
  }

  private noteMismatch(net: number): void {
    this.mismatchingCycles++;
    const level = this.traced[net];
    this.firstMismatch ??= {
      line: this.now.line,
      text: `In cycle ${this.cycles}, at ${this.lastNs} ns, ${quoted(netName(this.circuit, net))} is ${level} in the trace but ${1 - level} in the netlist.`,
    };
  }
}
