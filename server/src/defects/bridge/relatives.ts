/** The nets that could close a loop with a given one. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { cellOf, readersOf } from '../../design/lookup.ts';

const MAX_RELATIVES = 1500;

/** Those that feed it, and that it feeds, within the combinational logic and by way of nets `within`. Nearest first. */
export function relativesOf(circuit: Circuit, net: number, within?: ReadonlySet<number>): number[] {
  const { nets, pins, instances } = circuit;
  const walk = (pinsAt: (from: number) => Iterable<number>, isUpstream: boolean): number[] => {
    const reached = new Set([net]);
    for (const from of reached) {
      if (reached.size > MAX_RELATIVES) break;
      for (const pin of pinsAt(from)) {
        const instance = pins.instance[pin];
        const cell = pin === NONE ? undefined : cellOf(circuit, instance);
        if (cell?.kind !== 'combinational') continue;
        for (const [index, { direction }] of cell.pins.entries()) {
          const other = pins.net[instances.pinStart[instance] + index];
          if ((direction === 'input') === isUpstream && other !== NONE && (within?.has(other) ?? true))
            reached.add(other);
        }
      }
    }
    return [...reached].slice(1);
  };
  const bothWays = [
    walk((from) => [nets.driver[from]], true),
    walk((from) => readersOf(circuit, from), false),
  ];
  const ranked = bothWays.flatMap((list) => [...list.entries()]);
  return ranked.sort((a, b) => a[0] - b[0]).map(([, relative]) => relative);
}
