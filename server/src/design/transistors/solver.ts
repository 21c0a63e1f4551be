/**
 * Finds the voltages at which a cell comes to rest, by Newton's method on one stage at a time. It starts from given
 * voltages, and a node that nothing drives keeps its own.
 */
import type { Network, Transistor } from './network.ts';
import type { Flaw, Place } from './places.ts';
import { Current, type Process, UNIT_OHMS, unitDrive } from './process.ts';
import { type Stage, type Topology, topologyOf } from './stages.ts';

/** By node, as fractions of the supply, with one more for an open gate. */
export type Volts = number[];

/** What drives a node from outside the cell. */
export interface Drive {
  readonly node: number;
  readonly level: number;
  /** Its current at half of the supply. */
  readonly strength: number;
}

export interface Conditions extends Omit<Flaw, 'place'> {
  readonly process: Process;
  readonly drives?: readonly Drive[];
}

const TOLERANCE = 0.002;
const FIRST_STEP = 0.4;
const MOST_STEPS = 60;
/** A stage that is solved more often than this is in a loop that rings, and is eased toward its middle. */
const FREE_VISITS = 5;
const MOST_VISITS = 24;
/** Capacitance over time step. Beside a wire or a gate, a diffusion holds next to no charge. */
const INERTIA = { wire: 1e-4, diffusion: 1e-6 };

const current = new Current();

export class CellSolver {
  readonly topology: Topology;
  /** By node: whether it is an output or a gate, so that its charge matters. */
  readonly isWire: readonly boolean[];
  /** By node: its row in the equations of the stage being solved, or -1. */
  private readonly rowOf: number[];
  /** Row by row, each with the current that leaves its node in a last column. */
  private readonly matrix: number[];
  private readonly steps: number[];
  private readonly limits: number[];

  constructor(
    readonly network: Network,
    private readonly place?: Place,
  ) {
    this.topology = topologyOf(network, place);
    const isWire = network.nodeNames.map(() => false);
    for (const { gate } of network.transistors) isWire[gate] = true;
    for (const node of network.outputs) isWire[node] = true;
    this.isWire = isWire;
    const most = Math.max(0, ...this.topology.stages.map(({ nodes }) => nodes.length));
    this.rowOf = new Array(isWire.length + 1).fill(-1);
    this.matrix = new Array(most * (most + 1)).fill(0.5);
    this.steps = new Array(most).fill(0.5);
    this.limits = new Array(most).fill(0.5);
  }

  /** Every node at half of the supply, but for the rails and the inputs, of which bit k of the row is the k-th. */
  start(row: number): Volts {
    const volts = this.rowOf.map((_, node): number => (node < 2 ? node : 0.5));
    for (const [bit, node] of this.network.inputs.entries()) volts[node] = (row >> bit) & 1;
    return volts;
  }

  /** Rewrites `volts`, in which all is at rest but for the defect and the `changed` nodes; by default, all of them. */
  settle(volts: Volts, conditions: Conditions, changed?: readonly number[]): Volts {
    const { stages, stageOf, readers, touched } = this.topology;
    volts[volts.length - 1] = conditions.trapped ?? 0;
    const isDue = stages.map(() => changed === undefined);
    const visits = stages.map(() => 0);
    for (const node of touched) isDue[stageOf[node]] = true;
    for (const node of changed ?? []) {
      if (stageOf[node] >= 0) isDue[stageOf[node]] = true;
      for (const reader of readers[node]) isDue[reader] = true;
    }
    for (let index = isDue.indexOf(true); index >= 0; index = isDue.indexOf(true)) {
      isDue[index] = false;
      if (++visits[index] > MOST_VISITS) continue;
      const { nodes } = stages[index];
      const before = nodes.map((node) => volts[node]);
      this.solveStage(stages[index], volts, conditions);
      const ease = 1 / Math.max(1, visits[index] - FREE_VISITS);
      for (let row = 0; row < nodes.length; row++) {
        const move = volts[nodes[row]] - before[row];
        volts[nodes[row]] = before[row] + ease * move;
        if (Math.abs(move) > TOLERANCE) for (const reader of readers[nodes[row]]) isDue[reader] = true;
      }
    }
    return volts;
  }

  private solveStage(stage: Stage, volts: Volts, conditions: Conditions): void {
    const { nodes } = stage;
    const { rowOf, steps, limits } = this;
    for (let row = 0; row < nodes.length; row++) {
      rowOf[nodes[row]] = row;
      steps[row] = 0;
      limits[row] = FIRST_STEP;
    }
    for (let count = 0, largest = 1; largest > TOLERANCE && count < MOST_STEPS; count++) {
      this.linearise(stage, volts, conditions);
      eliminate(this.matrix, nodes.length);
      largest = 0;
      for (let row = 0; row < nodes.length; row++) {
        const wanted = -this.matrix[row * (nodes.length + 1) + nodes.length];
        // A node that overshoots takes smaller steps, which ends every cycle.
        limits[row] = wanted * steps[row] < 0 ? limits[row] / 2 : Math.min(FIRST_STEP, 1.2 * limits[row]);
        const from = volts[nodes[row]];
        const to = Math.max(0, from - limits[row], Math.min(1, from + limits[row], from + wanted));
        volts[nodes[row]] = to;
        steps[row] = to - from;
        largest = Math.max(largest, Math.abs(to - from));
      }
    }
    for (const node of nodes) rowOf[node] = -1;
  }

  private linearise({ nodes, transistors }: Stage, volts: Volts, conditions: Conditions): void {
    const { matrix, rowOf, place } = this;
    const width = nodes.length + 1;
    for (let at = 0; at < nodes.length * width; at++) matrix[at] = 0;
    for (let row = 0; row < nodes.length; row++)
      matrix[row * width + row] = this.isWire[nodes[row]] ? INERTIA.wire : INERTIA.diffusion;
    const { process, drives, ohms = 1 } = conditions;
    for (const transistor of transistors) {
      const { drain, gate, source } = transistor;
      current.of(transistor, process, volts[drain], volts[gate], volts[source]);
      if (current.byDrain !== 0) this.stamp(width, drain, gate, source);
    }
    if (place?.type === 'short') {
      const [first, second] = place.nodes;
      current.byDrain = UNIT_OHMS / ohms;
      current.bySource = -current.byDrain;
      current.byGate = 0;
      current.amount = current.byDrain * (volts[first] - volts[second]);
      this.stamp(width, first, 0, second);
    }
    if (!drives) return;
    for (const { node, level, strength } of drives) {
      if (rowOf[node] < 0) continue;
      const driver: Pick<Transistor, 'isP' | 'size' | 'thresholdStep'> = {
        isP: level === 1,
        size: strength / unitDrive(level, process),
        thresholdStep: 0,
      };
      current.of(driver, process, volts[node], 1 - level, level);
      this.stamp(width, node, 0, level);
    }
  }

  /** Adds `current`, which leaves the drain and enters the source. */
  private stamp(width: number, drain: number, gate: number, source: number): void {
    const { matrix, rowOf } = this;
    for (let sign = 1; sign >= -1; sign -= 2) {
      const start = width * rowOf[sign > 0 ? drain : source];
      if (start < 0) continue;
      matrix[start + width - 1] += sign * current.amount;
      if (rowOf[drain] >= 0) matrix[start + rowOf[drain]] += sign * current.byDrain;
      if (rowOf[gate] >= 0) matrix[start + rowOf[gate]] += sign * current.byGate;
      if (rowOf[source] >= 0) matrix[start + rowOf[source]] += sign * current.bySource;
    }
  }
}

/** Leaves the solution in the last column. The diagonal of a network of conductances needs no search for a pivot. */
function eliminate(matrix: number[], rows: number): void {
  const width = rows + 1;
  for (let pivot = 0; pivot < rows; pivot++) {
    // A loop of gain within the stage can turn the slope round; the node must still move with its current.
    const diagonal = Math.max(Math.abs(matrix[pivot * width + pivot]), INERTIA.diffusion);
    for (let column = pivot + 1; column < width; column++) matrix[pivot * width + column] /= diagonal;
    for (let row = 0; row < rows; row++) {
      const factor = matrix[row * width + pivot];
      if (row === pivot || factor === 0) continue;
      for (let column = pivot + 1; column < width; column++)
        matrix[row * width + column] -= factor * matrix[pivot * width + column];
    }
  }
}
