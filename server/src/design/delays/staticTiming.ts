/** The longest paths, whether or not any pattern can exercise them. Only tied-off inputs block a path. */
import { EDGES } from '../../formats/sdf/entries.ts';
import { FALSE, HIGH, type Level, LOW, SELECT, TRUE, X } from '../logic.ts';
import { rowDelaysOf, type TimedDesign } from './timedDesign.ts';

export interface StaticTiming {
  /** Pairs by gate, in ticks: the latest arrival, and the longest way from there through a flip-flop's setup time. */
  readonly arrival: Float64Array;
  readonly remaining: Float64Array;
  /** The shortest period that every path meets. */
  readonly longestPath: number;
}

/** Output ports count only in a design without flip-flops, since a tester strobes them long after the clock. */
export function analyseStatically(design: TimedDesign): StaticTiming {
  const { graph } = design;
  const constants = findConstants(design);
  const arrival = new Float64Array(2 * graph.count).fill(Number.NEGATIVE_INFINITY);
  const remaining = arrival.slice();
  arrival.set(design.launch.subarray(2), 2);
  for (let gate = graph.firstLogic; gate < graph.count; gate++) {
    forEachArc(design, constants, gate, (from, to, delay) => {
      arrival[to] = Math.max(arrival[to], arrival[from] + delay);
    });
  }
  let longestPath = 0;
  graph.endpoints.forEach(({ pin }, index) => {
    if (pin === undefined && graph.flipFlops.size > 0) return;
    for (const edge of EDGES) {
      const at = 2 * (graph.firstEndpoint + index) + edge;
      remaining[at] = -design.setupBy[2 * index + edge];
      longestPath = Math.max(longestPath, arrival[at] + remaining[at]);
    }
  });
  for (let gate = graph.count - 1; gate >= graph.firstLogic; gate--) {
    forEachArc(design, constants, gate, (from, to, delay) => {
      remaining[from] = Math.max(remaining[from], remaining[to] + delay);
    });
  }
  return { arrival, remaining, longestPath };
}

/** In ticks; infinite for a gate on no timed path. */
export function slackAt({ arrival, remaining }: StaticTiming, gate: number, period: number): number {
  return period - Math.max(...EDGES.map((edge) => arrival[2 * gate + edge] + remaining[2 * gate + edge]));
}

/** By gate: its level if it is tied off, and otherwise X. */
function findConstants(design: TimedDesign): Uint8Array {
  const { graph, circuit } = design;
  const constants = new Uint8Array(graph.count).fill(X);
  for (let gate = 1; gate < graph.firstLogic; gate++) {
    const at = 3 * circuit.nets.node[graph.net[gate]];
    const select = circuit.logic[at + SELECT];
    const chosen = circuit.logic[at + (select === FALSE ? LOW : HIGH)];
    if (select <= TRUE && chosen <= TRUE) constants[gate] = chosen;
  }
  for (let gate = graph.firstLogic; gate < graph.count; gate++) {
    const isPossible = possibleRows(design, constants, gate);
    const table = graph.table[gate];
    const first = table.find((_, row) => isPossible(row)) as Level;
    if (table.every((level, row) => level === first || !isPossible(row))) constants[gate] = first;
  }
  return constants;
}

/** Whether a row of the gate's table agrees with its tied-off inputs. */
function possibleRows({ graph }: TimedDesign, constants: Uint8Array, gate: number): (row: number) => boolean {
  let tied = 0;
  let levels = 0;
  for (let slot = graph.slotStart[gate + 1] - 1; slot >= graph.slotStart[gate]; slot--) {
    const level = constants[graph.slotSource[slot]];
    tied = (tied << 1) | Number(level !== X);
    levels = (levels << 1) | Number(level === 1);
  }
  return (row) => (row & tied) === levels;
}

/** Visits each way in which an input's edge can move the output. Both ends are indexes of pairs by gate. */
function forEachArc(
  design: TimedDesign,
  constants: Uint8Array,
  gate: number,
  visit: (from: number, to: number, delay: number) => void,
): void {
  const { slotStart, slotSource } = design.graph;
  const table = design.graph.table[gate];
  const isPossible = possibleRows(design, constants, gate);
  const byRow = rowDelaysOf(design, gate);
  const inputs = slotStart[gate + 1] - slotStart[gate];
  for (let input = 0; input < inputs; input++) {
    const slot = slotStart[gate] + input;
    for (let row = 0; row < table.length; row++) {
      if (!isPossible(row) || constants[slotSource[slot]] !== X) continue;
      if (table[row] + table[row ^ (1 << input)] !== 1) continue;
      const inputEdge = (row >> input) & 1;
      const arc = byRow ? byRow[(input << inputs) + row] : design.arc[2 * slot + table[row]];
      visit(2 * slotSource[slot] + inputEdge, 2 * gate + table[row], design.wire[2 * slot + inputEdge] + arc);
    }
  }
}
