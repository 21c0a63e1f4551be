/** One cell type, solved row by row as it is asked about: good, and with a defect. Bit k of a row is the k-th input pin. */
import type { CellType } from '../circuit.ts';
import { X } from '../logic.ts';
import { applyRows, cycleOf, type FlipFlopFunction, loaded } from './flipFlop.ts';
import { type Network, RAILS } from './network.ts';
import { circuitKey, type Flaw, type Place, placesOf, shortedInputs } from './places.ts';
import { Current, type Process, TYPICAL, unitDrive } from './process.ts';
import { CellSolver, type Conditions, type Volts } from './solver.ts';

/** A drive strength of 1 is the pull-down of an inverter of this width over length. */
const UNIT_SIZE = 4;
/** A good output lies this near to its rail. */
const FIRM = 0.1;

export const levelAt = (volts: number): number => (volts < FIRM ? 0 : volts > 1 - FIRM ? 1 : X);

/** What a defective cell does in one row. */
export interface Response {
  readonly volts: Volts;
  /** Set when an open leaves a wire undriven: that node, and the cell's voltages if it holds the wrong charge. */
  readonly floating?: { readonly node: number; readonly stale: Volts };
  /** Set when a short closes a loop that can hold either level: the voltages if it holds the other. */
  readonly latched?: Volts;
}

/** Stronger than anything in a cell. */
const OVERPOWERING = 1000;

/** Pushes the shorted nodes to the other level, and lets go. Undefined if they come back. */
function otherState(solver: CellSolver, volts: Volts, conditions: Conditions): Volts | undefined {
  const { touched } = solver.topology;
  const level = volts[touched[0]] < 0.5 ? 1 : 0;
  const drives = touched.map((node) => ({ node, level, strength: OVERPOWERING }));
  const other = solver.settle(solver.settle([...volts], { ...conditions, drives }, []), conditions, []);
  return solver.isWire.some((isWire, node) => isWire && Math.abs(other[node] - volts[node]) > 0.5)
    ? other
    : undefined;
}

export class SolvedCell {
  readonly places: readonly Place[];
  readonly solver: CellSolver;
  private readonly solvers = new Map<string, CellSolver>();
  private readonly good: Volts[] = [];
  private readonly strengths = new Map<Process, number[]>();

  constructor(
    readonly type: CellType,
    readonly network: Network,
    readonly flipFlop?: FlipFlopFunction,
  ) {
    this.places = placesOf(network);
    this.solver = new CellSolver(network);
  }

  get rows(): number {
    return 1 << this.network.inputs.length;
  }

  goodVolts(row: number): Volts {
    this.good[row] ??= this.solver.settle(this.solver.start(row), { process: TYPICAL });
    return this.good[row];
  }

  solverAt(place: Place): CellSolver {
    const solver = this.solvers.get(circuitKey(place)) ?? new CellSolver(this.network, place);
    this.solvers.set(circuitKey(place), solver);
    return solver;
  }

  /** `strengths` are those of the drivers of the shorted inputs, in the order of the pins. */
  conditionsOf(flaw: Flaw, process: Process, row: number, strengths: readonly number[]): Conditions {
    const drives = shortedInputs(this.network, flaw.place).map((input, index) => ({
      node: this.network.inputs[input],
      level: (row >> input) & 1,
      strength: (strengths[index] ?? 1) * UNIT_SIZE * unitDrive(0, process),
    }));
    return { process, ohms: flaw.ohms, trapped: flaw.trapped, drives };
  }

  /** Of a combinational cell. Undefined when the defect changes nothing in this row. */
  respond(
    flaw: Flaw,
    process: Process,
    row: number,
    strengths: readonly number[] = [],
  ): Response | undefined {
    const { place } = flaw;
    const good = this.goodVolts(row);
    const solver = this.solverAt(place);
    const mayLatch = place.type === 'short' && solver.topology.hasLoop;
    if (!mayLatch && this.isIdle(flaw, good)) return undefined;
    const conditions = this.conditionsOf(flaw, process, row, strengths);
    const volts = solver.settle([...good], conditions, []);
    if (place.type === 'short')
      return mayLatch ? { volts, latched: otherState(solver, volts, conditions) } : { volts };

    const { stages, stageOf, touched } = solver.topology;
    const wires = touched
      .flatMap((node) => stages[stageOf[node]].nodes)
      .filter((node) => solver.isWire[node]);
    const stale = [...good];
    for (const node of wires) stale[node] = 1 - good[node];
    solver.settle(stale, conditions, wires);
    const node = wires.find((wire) => Math.abs(stale[wire] - volts[wire]) > 0.5);
    return node === undefined ? { volts } : { volts, floating: { node, stale } };
  }

  /** How hard an output is held in a row, against a fight that takes it to half of the supply. */
  strengthOf(output: number, row: number, process: Process = TYPICAL): number {
    return this.remembered(output, row, process, () => this.goodVolts(row));
  }

  /** The same for a flip-flop's output at a level. */
  strengthOfStored(output: number, level: number, process: Process = TYPICAL): number {
    return this.remembered(output, level, process, () =>
      [0, 1]
        .map((state) => this.holding(state))
        .find((own) => own && levelAt(own[this.network.outputs[output]]) === level),
    );
  }

  /** A good flip-flop that has just been loaded. */
  holding(state: number): Volts | undefined {
    const volts =
      this.good[state] ?? (this.flipFlop && loaded(this.solver, this.flipFlop, state, { process: TYPICAL }));
    if (volts) this.good[state] = volts;
    return volts;
  }

  /** The first thing that the transistors do otherwise than the library says, to end a sentence. */
  disagreement(): string | undefined {
    const { network, flipFlop, type } = this;
    const outputs = type.pins.filter(({ direction }) => direction !== 'input');
    const compare = (row: number, volts: Volts, levels: readonly number[], when = ''): string[] =>
      outputs.flatMap(({ name }, output) => {
        const level = levelAt(volts[network.outputs[output]]);
        if (levels[output] === X || level === levels[output]) return [];
        const found = level === X ? 'no firm level' : level;
        return `for ${this.rowText(row)}${when} they give ${found} on ${name}, and the library gives ${levels[output]}`;
      });
    if (!flipFlop) {
      return Array.from({ length: this.rows }, (_, row) =>
        compare(
          row,
          this.goodVolts(row),
          outputs.map(({ truthTable }) => truthTable?.[row] ?? X),
        ),
      ).flat()[0];
    }
    return [0, 1].flatMap((state) => {
      const start = this.holding(state);
      if (!start) return `no row of the library loads a ${state}`;
      return flipFlop.rows.flatMap((row) => {
        const next = flipFlop.next(row, state);
        const volts = applyRows(this.solver, [...start], cycleOf(flipFlop, row), () => ({
          process: TYPICAL,
        }));
        return next === X
          ? []
          : compare(row, volts, flipFlop.outputs(row, next), `, clocked with ${state} stored,`);
      });
    })[0];
  }

  rowText(row: number): string {
    const inputs = this.type.pins.filter(({ direction }) => direction === 'input');
    return inputs.map(({ name }, bit) => `${name}=${(row >> bit) & 1}`).join(' ') || 'no input';
  }

  /** A short between nodes that agree, or an open in a transistor that is off anyway. */
  private isIdle({ place, trapped }: Flaw, good: Volts): boolean {
    if (place.type === 'short') return Math.abs(good[place.nodes[0]] - good[place.nodes[1]]) < FIRM;
    const { gate, isP } = this.network.transistors[place.transistor];
    return levelAt(good[gate]) === (place.terminal === 'gate' ? trapped : Number(isP));
  }

  private remembered(
    output: number,
    row: number,
    process: Process,
    voltsOf: () => Volts | undefined,
  ): number {
    const known = this.strengths.get(process) ?? [];
    this.strengths.set(process, known);
    const key = output * this.rows + row;
    if (known[key] === undefined) {
      const volts = voltsOf();
      known[key] = volts ? this.strengthAt(volts, output, process) : 1;
    }
    return known[key];
  }

  private strengthAt(good: Volts, output: number, process: Process): number {
    const { network } = this;
    const node = network.outputs[output];
    if (node < RAILS) return Number.POSITIVE_INFINITY;
    const volts = good.with(node, 0.5);
    const { stages, stageOf } = this.solver.topology;
    const held = new CellSolver({
      ...network,
      transistors: stages[stageOf[node]].transistors,
      inputs: [...volts.keys()].filter((other) => other === node || stageOf[other] !== stageOf[node]),
    });
    held.settle(volts, { process });
    let total = 0;
    for (const transistor of held.network.transistors) {
      const { drain, gate, source } = transistor;
      const { amount } = new Current().of(transistor, process, volts[drain], volts[gate], volts[source]);
      total += (Number(drain === node) - Number(source === node)) * amount;
    }
    return Math.abs(total) / (UNIT_SIZE * unitDrive(0, process));
  }
}
