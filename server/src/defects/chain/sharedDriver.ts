/** When several chains fail together, the cause may be one buffer of the clock or scan-enable tree. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { cellOf, driverOf, pinsOf } from '../../design/lookup.ts';
import type { ScanChain, TestModel } from '../../patterns/model.ts';

export interface BrokenChain {
  readonly chain: ScanChain;
  /** The positions that fit the log. */
  readonly positions: readonly number[];
}

/** The net that feeds every broken chain and no sound one; of several, the one that best fits where they break. */
export function findSharedDriver(
  circuit: Circuit,
  model: TestModel,
  broken: readonly BrokenChain[],
): number | undefined {
  if (broken.length < 2) return undefined;
  /** By net, then by chain: the lowest cell that it feeds. */
  const fed = new Map<number, Map<string, number>>();
  for (const { name, cells } of model.chains) {
    cells.forEach((state, position) => {
      const pending = [circuit.states.instance[state]];
      for (const instance of pending) {
        for (const pin of pinsOf(circuit, instance, 'input').filter((input) => model.shiftPins[input])) {
          const net = circuit.pins.net[pin];
          const chains = fed.get(net) ?? new Map<string, number>();
          if (chains.has(name)) continue;
          fed.set(net, chains.set(name, position));
          const driver = driverOf(circuit, net);
          if (driver !== NONE && cellOf(circuit, driver).kind !== 'flip-flop') pending.push(driver);
        }
      }
    });
  }
  const misfit = (lowest: ReadonlyMap<string, number>): number =>
    broken.reduce(
      (sum, { chain, positions }) =>
        sum + Math.min(...positions.map((at) => Math.abs(at - (lowest.get(chain.name) as number)))),
      0,
    );
  const fitting = [...fed].filter(
    ([, chains]) => chains.size === broken.length && broken.every(({ chain }) => chains.has(chain.name)),
  );
  // The sort is stable, and nets were met from the flip-flops upwards, so a tie goes to the nearest buffer.
  return fitting.sort((a, b) => misfit(a[1]) - misfit(b[1])).at(0)?.[0];
}
