/** The longest paths, whether or not any pattern can exercise them. */
import { EDGES } from '../../formats/sdf/entries.ts';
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
  const arrival = new Float64Array(2 * graph.count).fill(Number.NEGATIVE_INFINITY);
  const remaining = arrival.slice();
  arrival.set(design.launch.subarray(2), 2);
  for (let gate = graph.firstLogic; gate < graph.count; gate++) {
    forEachArc(design, gate, (from, to, delay) => {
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
    forEachArc(design, gate, (from, to, delay) => {
      remaining[from] = Math.max(remaining[from], remaining[to] + delay);
    });
  }
  return { arrival, remaining, longestPath };
}

/** In ticks; infinite for a gate on no timed path. */
export function slackAt({ arrival, remaining }: StaticTiming, gate: number, period: number): number {
  return period - Math.max(...EDGES.map((edge) => arrival[2 * gate + edge] + remaining[2 * gate + edge]));
}

/** Visits each way in which an input's edge can move the output. Both ends are indexes of pairs by gate. */
function forEachArc(
  design: TimedDesign,
  gate: number,
  visit: (from: number, to: number, delay: number) => void,
): void {
  const { slotStart, slotSource } = design.graph;
  const table = design.graph.table[gate];
  const byRow = rowDelaysOf(design, gate);
  const inputs = slotStart[gate + 1] - slotStart[gate];
  for (let input = 0; input < inputs; input++) {
    const slot = slotStart[gate] + input;
    for (let row = 0; row < table.length; row++) {
      if (table[row] + table[row ^ (1 << input)] !== 1) continue;
      const inputEdge = (row >> input) & 1;
      const arc = byRow ? byRow[(input << inputs) + row] : design.arc[2 * slot + table[row]];
      visit(2 * slotSource[slot] + inputEdge, 2 * gate + table[row], design.wire[2 * slot + inputEdge] + arc);
    }
  }
}
