/** The nets that could close a loop with a given one. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { cellOf } from '../../design/lookup.ts';
import { forRecentNets } from '../../diagnosis/evidence/recentNets.ts';

const MAX_RELATIVES = 1500;
const REMEMBERED_NETS = 200;

/** Those that feed it, and that it feeds, within the combinational logic. Nearest first. */
export const relativesOf = forRecentNets(
  REMEMBERED_NETS,
  (circuit: Circuit, net: number): ReadonlySet<number> => {
    const [upstream, downstream] = [walk(circuit, net, true), walk(circuit, net, false)];
    const relatives = new Set<number>();
    for (let rank = 1; rank < Math.max(upstream.length, downstream.length); rank++) {
      if (rank < upstream.length) relatives.add(upstream[rank]);
      if (rank < downstream.length) relatives.add(downstream[rank]);
    }
    return relatives;
  },
);

/** The net itself comes first. */
function walk(circuit: Circuit, net: number, isUpstream: boolean): number[] {
  const { nets, pins, instances } = circuit;
  const reached = new Set([net]);
  const cross = (pin: number): void => {
    const cell = pin === NONE ? undefined : cellOf(circuit, pins.instance[pin]);
    if (cell?.kind !== 'combinational') return;
    const first = instances.pinStart[pins.instance[pin]];
    for (let index = 0; index < cell.pins.length; index++) {
      const other = pins.net[first + index];
      if ((cell.pins[index].direction === 'input') === isUpstream && other !== NONE) reached.add(other);
    }
  };
  for (const from of reached) {
    if (reached.size > MAX_RELATIVES) break;
    if (isUpstream) cross(nets.driver[from]);
    else for (let at = nets.readerStart[from]; at < nets.readerStart[from + 1]; at++) cross(nets.readers[at]);
  }
  return [...reached];
}
