/** Finds the nets with which a short would close a loop: those that feed a net, and those that it feeds. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { cellOf, driverOf, pinsOf, readersOf } from '../../design/lookup.ts';

const MAX_NETS_EACH_WAY = 1500;

/** Nearest first, within the combinational logic. */
export function relativesOf(circuit: Circuit, net: number): number[] {
  const walk = (gatesAt: (from: number) => number[], side: 'input' | 'output'): number[] => {
    const reached = new Set([net]);
    for (const from of reached) {
      if (reached.size > MAX_NETS_EACH_WAY) break;
      for (const gate of gatesAt(from)) {
        if (gate === NONE || cellOf(circuit, gate).kind !== 'combinational') continue;
        for (const pin of pinsOf(circuit, gate, side)) reached.add(circuit.pins.net[pin]);
      }
    }
    reached.delete(NONE);
    return [...reached].slice(1);
  };
  const upstream = walk((from) => [driverOf(circuit, from)], 'input');
  const downstream = walk(
    (from) => Array.from(readersOf(circuit, from), (pin) => circuit.pins.instance[pin]),
    'output',
  );
  const ranked = [upstream, downstream].flatMap((nets) => [...nets.entries()]);
  return ranked.sort((a, b) => a[0] - b[0]).map(([, relative]) => relative);
}
