/** Divides a design into blocks by its hierarchy, or by the paths that a flattened netlist keeps in its names. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { cellOf, driverOf, instanceLocation, instanceName } from '../../design/lookup.ts';
import type { RankedBlock } from '../../protocol/blockRanking.ts';

export interface DesignBlock extends Omit<RankedBlock, 'belief'> {
  readonly registerBits: number;
  /** Those that its cells drive. */
  readonly nets: readonly number[];
}

export function blocksOf(circuit: Circuit, depth: number): DesignBlock[] {
  const scopeAt = new Map(circuit.scopes.map((scope) => [scope.path, scope]));
  const blocks = new Map<string, DesignBlock & { registerBits: number; nets: number[] }>();
  const blockOf = Array.from({ length: circuit.instances.count }, (_, instance) => {
    if (cellOf(circuit, instance).kind === 'physical') return undefined;
    const path = instanceName(circuit, instance).split('/').slice(0, -1).slice(0, depth).join('/');
    const scope = scopeAt.get(path);
    const block = blocks.get(path) ?? {
      block: path || circuit.scopes[0].module,
      module: scope?.module,
      location: scope?.location ?? instanceLocation(circuit, instance),
      registerBits: 0,
      nets: [],
    };
    blocks.set(path, block);
    return block;
  });
  for (const instance of circuit.states.instance) {
    const block = blockOf[instance];
    if (block) block.registerBits++;
  }
  for (let net = 0; net < circuit.nets.count; net++) {
    const driver = driverOf(circuit, net);
    if (driver !== NONE) blockOf[driver]?.nets.push(net);
  }
  return [...blocks.values()];
}
