/** Every cause that a lot is tested for, each with a dense id: the nets, then the cell types, modules, layers and transistors. */
import { type Circuit, NONE } from '../design/circuit.ts';
import { netLocation, netName } from '../design/lookup.ts';
import type { TransistorLibrary } from '../design/transistors/library.ts';
import type { CauseCategory, LotCause } from '../protocol/lot.ts';
import type { InsidePlace } from '../protocol/report.ts';

export const CATEGORIES: readonly CauseCategory[] = ['cell-type', 'transistor', 'module', 'net', 'layer'];

type CauseName = Pick<LotCause, 'category' | 'name' | 'file' | 'line'>;

export class Causes {
  private readonly named: CauseName[] = [];
  private readonly ids = new Map<string, number>();
  private readonly instances = new Map<number, number>();
  private readonly ofCell: readonly number[];
  private readonly ofScope: readonly number[];
  /** By cell type, then transistor. */
  private readonly ofTransistor: readonly (readonly number[])[];
  /** How many categories are tested. Only a project with SPICE has transistors. */
  readonly categories: number;

  /** `layers` holds the names of the routing layers and of the vias between them. */
  constructor(
    private readonly circuit: Circuit,
    layers: readonly string[],
    private readonly transistors?: TransistorLibrary,
  ) {
    const { cells, scopes } = circuit;
    this.ofCell = cells.map(({ name, location }) => this.add({ category: 'cell-type', name, ...location }));
    // In a flat netlist the one module holds everything, and so says nothing.
    this.ofScope = scopes.map(({ module, location }) =>
      scopes.length > 1 ? this.add({ category: 'module', name: module, ...location }) : NONE,
    );
    for (const name of layers) this.add({ category: 'layer', name });
    this.ofTransistor = cells.map((cell, type) =>
      (transistors?.network(type)?.transistors ?? []).map(({ name, file, line }) =>
        this.add({ category: 'transistor', name: `${cell.name}/${name}`, file, line }),
      ),
    );
    this.categories = CATEGORIES.length - (transistors ? 0 : 1);
    for (let instance = 0; instance < circuit.instances.count; instance++) {
      for (const cause of this.ofInstance(instance)) this.instances.set(cause, this.instancesOf(cause) + 1);
    }
  }

  get count(): number {
    return this.circuit.nets.count + this.named.length;
  }

  /** Its cell type and its module. */
  ofInstance(instance: number): number[] {
    if (instance === NONE) return [];
    const { cell, scope } = this.circuit.instances;
    return [this.ofCell[cell[instance]], this.ofScope[scope[instance]]].filter((cause) => cause !== NONE);
  }

  /** All those of an instance's type; or the one that an open cuts, or those whose terminals a short joins. */
  transistorsOf(instance: number, place?: InsidePlace): readonly number[] {
    const type = this.circuit.instances.cell[instance];
    const network = this.transistors?.network(type);
    if (!network || !place) return this.ofTransistor[type] ?? [];
    return this.ofTransistor[type].filter((_, index) => {
      const { name, drain, gate, source, well } = network.transistors[index];
      const nodes = [well, ...[drain, gate, source].map((node) => network.nodeNames[node])];
      return place.type === 'open'
        ? place.transistor === name
        : place.nodes.every((node) => nodes.includes(node));
    });
  }

  instancesOf(cause: number): number {
    return this.instances.get(cause) ?? 0;
  }

  ofLayer(name: string): number | undefined {
    return this.ids.get(`layer ${name}`);
  }

  categoryOf(cause: number): CauseCategory {
    return this.named[cause - this.circuit.nets.count]?.category ?? 'net';
  }

  countOf(category: CauseCategory): number {
    return category === 'net'
      ? this.circuit.nets.count
      : this.named.filter((cause) => cause.category === category).length;
  }

  describe(cause: number): CauseName {
    const { circuit } = this;
    if (cause >= circuit.nets.count) return this.named[cause - circuit.nets.count];
    return { category: 'net', name: netName(circuit, cause), ...netLocation(circuit, cause) };
  }

  private add(cause: CauseName): number {
    const key = `${cause.category} ${cause.name}`;
    const id = this.ids.get(key) ?? this.circuit.nets.count + this.named.push(cause) - 1;
    this.ids.set(key, id);
    return id;
  }
}
