/** Decides what each instantiated name is: a module to expand, or a cell, compiled when first used. */
import type { LibertyGroup } from '../../formats/liberty/parser.ts';
import { LIMITS } from '../../formats/limits.ts';
import type { Interner } from '../../formats/names.ts';
import type { Module } from '../../formats/netlist.ts';
import { InputError, type ProblemList, quoted } from '../../formats/problems.ts';
import { didYouMean } from '../../formats/suggest.ts';
import type { Location } from '../../protocol/problem.ts';
import { atpgPrimitiveCell, isAtpgPrimitive } from '../cells/atpgPrimitives.ts';
import type { CellDefinition } from '../cells/definition.ts';
import { cellFromLiberty, INFERRED } from '../cells/fromLiberty.ts';
import { type MemoryPorts, memoryCell } from '../cells/memory.ts';
import { primitiveCell } from '../cells/primitives.ts';
import { type CellTemplate, compileCell, typeOf } from '../cells/template.ts';
import { UNKNOWN } from '../logic.ts';
import { cellFromModule, cellFromTable } from './modelCell.ts';

export interface LibraryOptions {
  readonly blackBoxes?: readonly string[];
  readonly memories?: readonly MemoryPorts[];
}

/** Where a cell is instantiated. The location is worked out only if there is something to report. */
interface Use {
  readonly location: Location;
}

interface Misfit {
  /** Where it first shows. */
  readonly location: Location;
  readonly describe: () => string;
  count: number;
}

export class CellLibrary {
  /** By the id of their name. */
  readonly designModules = new Map<number, Module>();
  readonly models = new Map<number, Module>();
  private readonly liberty = new Map<number, { cell: LibertyGroup; library: LibertyGroup }[]>();
  private readonly compiled = new Map<number, CellTemplate | 'primitive' | 'unknown' | 'broken'>();
  private readonly primitives = new Map<string, CellTemplate>();
  /** Liberty cells whose order of ports no Verilog declaration gives. */
  readonly unordered = new Set<CellTemplate>();
  /** By name, the cells that no library defines as the netlist uses them. */
  readonly misfits = new Map<string, Misfit>();
  private readonly opaque: ReadonlySet<number>;

  constructor(
    readonly names: Interner,
    private readonly problems: ProblemList,
    private readonly options: LibraryOptions,
  ) {
    const opaque = [...(options.blackBoxes ?? []), ...(options.memories ?? []).map(({ cell }) => cell)];
    this.opaque = new Set(opaque.map((name) => names.id(name)));
  }

  addLiberty(library: LibertyGroup): void {
    for (const cell of library.groups) {
      const name = this.names.id(cell.names[0] ?? '');
      if (cell.type === 'cell')
        this.liberty.set(name, [...(this.liberty.get(name) ?? []), { cell, library }]);
    }
  }

  /** Every name that a library or the netlist defines. */
  definedNames(): Set<number> {
    return new Set([...this.liberty.keys(), ...this.models.keys(), ...this.designModules.keys()]);
  }

  hasLiberty(type: number): boolean {
    return this.liberty.has(type);
  }

  misfit(cell: string, location: Location, describe: () => string): void {
    const known = this.misfits.get(cell);
    if (known) known.count++;
    else this.misfits.set(cell, { location, describe, count: 1 });
  }

  /** Whether the project file sets this module's body aside. */
  isOpaque(type: number): boolean {
    return this.opaque.has(type);
  }

  usesParameters(type: number): boolean {
    const module = this.designModules.get(type) ?? this.models.get(type);
    return module?.usesParameters === true && !this.opaque.has(type);
  }

  refuseUnread({ name, unread: [first] }: Module): void {
    if (!first) return;
    const advice = first.isInPorts
      ? ''
      : ` If the logic of ${quoted(this.names.text(name))} is not needed, list it under "blackBoxes" in the project file.`;
    throw new InputError(first.location, first.message + advice);
  }

  /** The module to expand for this type, or undefined when it is a cell. */
  submodule(type: number, opensCells: boolean): Module | undefined {
    const module = this.designModules.get(type) ?? (opensCells ? this.models.get(type) : undefined);
    if (!module || module.table || module.isEmpty || this.opaque.has(type)) return undefined;
    const isModel = module.isCell || (module.processes.length > 0 && module.instances.type.length === 0);
    return opensCells || !isModel ? module : undefined;
  }

  primitive(type: string, terminals: number, use: Use): CellTemplate {
    if (terminals > LIMITS.gateWidth + 1)
      throw new InputError(use.location, `A gate may have at most ${LIMITS.gateWidth} inputs.`);
    const key = `${type} ${terminals}`;
    if (!this.primitives.has(key)) {
      const cell = primitiveCell(type, terminals) ?? atpgPrimitiveCell(type, terminals, use.location);
      this.primitives.set(key, compileCell(cell));
    }
    return this.primitives.get(key) as CellTemplate;
  }

  /** Undefined when the cell has a fault, which has been reported, or is a black box that nothing declares. */
  cell(type: number, terminals: number, use: Use): CellTemplate | 'unknown' | undefined {
    let entry = this.compiled.get(type);
    if (!entry) {
      this.compiled.set(type, 'broken');
      entry = this.compile(type, use.location);
      this.compiled.set(type, entry);
    }
    if (typeof entry !== 'string') return entry;
    if (entry === 'primitive') return this.primitive(this.names.text(type), terminals, use);
    const isUndeclaredBox = this.options.blackBoxes?.includes(this.names.text(type));
    return entry === 'unknown' && !isUndeclaredBox ? entry : undefined;
  }

  describeUnknown(name: string): string {
    const known = [...this.definedNames()].map((id) => this.names.text(id));
    return `Cell ${quoted(name)} is in no library.${didYouMean(name, known)} Add the library that defines it to "libraries" in the project file, or the cell to "blackBoxes".`;
  }

  private compile(type: number, use: Location): CellTemplate | 'primitive' | 'unknown' | 'broken' {
    const name = this.names.text(type);
    const isBoxed = this.options.blackBoxes?.includes(name) ?? false;
    const modules = [this.designModules.get(type), this.models.get(type)].filter(
      (module) => module !== undefined,
    );
    const [liberty, ...repeats] = this.liberty.get(type) ?? [];
    if (!liberty && modules.length === 0) return isPrimitive(name) ? 'primitive' : 'unknown';
    const module = modules.find(({ isEmpty }) => !isEmpty) ?? modules[0];
    const template = this.problems.attempt(() => {
      let cell: CellDefinition;
      if (liberty) cell = cellFromLiberty(liberty.cell, liberty.library);
      else if (module.table) cell = cellFromTable(module, this);
      else cell = cellFromModule(this.opaque.has(type) ? module.shell() : module, this, this.problems);
      const rival = repeats.find((other) => !behaveAlike(cell, cellFromLiberty(other.cell, other.library)));
      if (rival && !rival.cell.attributes.has(INFERRED)) {
        const message = `Cell ${quoted(name)} is defined otherwise on line ${liberty.cell.line} of ${liberty.cell.file}. That first definition is used.`;
        this.problems.report('warning', rival.cell, message, 'redefined');
      }
      if (liberty && module)
        orderPorts(
          cell,
          module.ports.map((port) => this.names.text(Math.max(0, port.name))),
        );
      const memory = this.options.memories?.find((ports) => ports.cell === name);
      if (memory) return compileCell(memoryCell(cell, memory, use));
      if (isBoxed) makeBlackBox(cell);
      else if (cell.kind === 'black-box') {
        const message = `Cell ${quoted(name)} has no function, so its outputs are X. If that is meant, list it under "blackBoxes" or "memories" in the project file.`;
        this.problems.report('warning', use, message);
      } else if (liberty) {
        const blank = cell.pins.find(
          ({ direction, value, enable }) =>
            direction === 'output' && value === UNKNOWN && enable === undefined,
        );
        const message = `Output ${blank?.name} of cell ${quoted(name)} has no function, so it is X.`;
        if (blank) this.problems.report('warning', liberty.cell, message, 'blank output');
      }
      return compileCell(cell);
    });
    if (template && !module && !template.type.isInferred) this.unordered.add(template);
    return template ?? 'broken';
  }
}

export const isPrimitive = (type: string): boolean =>
  isAtpgPrimitive(type) || primitiveCell(type, 3) !== undefined;

/** A library's corners repeat each cell. Only truth tables are compared, and only where the pins are in one order. */
function behaveAlike(...cells: CellDefinition[]): boolean {
  const [first, second] = cells.map((cell) => typeOf(cell).pins);
  if (`${first.map(({ name }) => name)}` !== `${second.map(({ name }) => name)}`) return true;
  return first.every(({ truthTable }, pin) => `${truthTable}` === `${second[pin].truthTable}`);
}

/** A name that Liberty does not know, such as a power pin's, keeps its place and leads nowhere. */
function orderPorts({ ports }: CellDefinition, order: readonly string[]): void {
  const known = new Map(ports);
  ports.clear();
  for (const name of [...order, ...known.keys()]) ports.set(name, known.get(name) ?? []);
}

function makeBlackBox(cell: CellDefinition): void {
  cell.kind = 'black-box';
  cell.states.length = 0;
  for (const pin of cell.pins) Object.assign(pin, { value: UNKNOWN, enable: undefined, weak: undefined });
}
