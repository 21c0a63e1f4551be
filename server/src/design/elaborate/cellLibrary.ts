/** Decides what each instantiated name is: a module to expand, or a cell, compiled when first used. */
import type { LibertyGroup } from '../../formats/liberty/parser.ts';
import type { Interner } from '../../formats/names.ts';
import type { Module } from '../../formats/netlist.ts';
import { type ProblemList, quoted } from '../../formats/problems.ts';
import { didYouMean } from '../../formats/suggest.ts';
import type { Location } from '../../protocol/problem.ts';
import type { CellDefinition } from '../cells/definition.ts';
import { cellFromLiberty } from '../cells/fromLiberty.ts';
import { type MemoryPorts, memoryCell } from '../cells/memory.ts';
import { primitiveCell } from '../cells/primitives.ts';
import { type CellTemplate, compileCell } from '../cells/template.ts';
import { UNKNOWN } from '../logic.ts';
import { cellFromModule, cellFromTable } from './modelCell.ts';

export interface LibraryOptions {
  readonly blackBoxes?: readonly string[];
  readonly memories?: readonly MemoryPorts[];
}

/** Cells that only fill the layout, and that libraries often leave out. */
const PHYSICAL_ONLY = /(^|_)(fill(er|cell)?|decap|dcap|(well)?tap|endcap|antenna|diode)/i;

export class CellLibrary {
  /** By the id of their name. */
  readonly designModules = new Map<number, Module>();
  readonly models = new Map<number, Module>();
  private readonly liberty = new Map<number, { cell: LibertyGroup; library: LibertyGroup }>();
  private readonly compiled = new Map<number, CellTemplate | 'primitive' | 'unknown' | 'broken'>();
  private readonly primitives = new Map<string, CellTemplate>();
  private readonly opaque: ReadonlySet<number>;

  constructor(
    readonly names: Interner,
    private readonly problems: ProblemList,
    private readonly options: LibraryOptions,
  ) {
    const opaque = [...(options.blackBoxes ?? []), ...(options.memories ?? []).map(({ cell }) => cell)];
    this.opaque = new Set(opaque.map((name) => names.id(name)));
  }

  /** Of two cells with one name, the first stays. */
  addLiberty(library: LibertyGroup): void {
    for (const cell of library.groups) {
      const name = this.names.id(cell.names[0] ?? '');
      if (cell.type === 'cell' && !this.liberty.has(name)) this.liberty.set(name, { cell, library });
    }
  }

  /** The module to expand for this type, or undefined when it is a cell. */
  submodule(type: number, opensCells: boolean): Module | undefined {
    const module = this.designModules.get(type) ?? (opensCells ? this.models.get(type) : undefined);
    if (!module || module.table || module.isEmpty || this.opaque.has(type)) return undefined;
    const isModel = module.isCell || (module.processes.length > 0 && module.instances.type.length === 0);
    return opensCells || !isModel ? module : undefined;
  }

  primitive(type: string, terminals: number): CellTemplate {
    const key = `${type} ${terminals}`;
    if (!this.primitives.has(key))
      this.primitives.set(key, compileCell(primitiveCell(type, terminals) as CellDefinition));
    return this.primitives.get(key) as CellTemplate;
  }

  /** Undefined, with a problem reported, when there is no such cell. */
  cell(type: number, terminals: number, use: { readonly location: Location }): CellTemplate | undefined {
    let entry = this.compiled.get(type);
    if (!entry) {
      this.compiled.set(type, 'broken');
      entry = this.compile(type, use.location);
      this.compiled.set(type, entry);
    }
    if (typeof entry !== 'string') return entry;
    const name = this.names.text(type);
    if (entry === 'primitive') return this.primitive(name, terminals);
    if (entry === 'unknown' && !PHYSICAL_ONLY.test(name))
      this.problems.report('error', use.location, () => this.unknownCell(name), `unknown ${name}`);
    return undefined;
  }

  private unknownCell(name: string): string {
    const known = [...this.liberty.keys(), ...this.models.keys(), ...this.designModules.keys()].map((id) =>
      this.names.text(id),
    );
    return `Cell ${quoted(name)} is in no library.${didYouMean(name, known)} Add the library that defines it to "libraries" in the project file.`;
  }

  private compile(type: number, use: Location): CellTemplate | 'primitive' | 'unknown' | 'broken' {
    const name = this.names.text(type);
    const isBoxed = this.options.blackBoxes?.includes(name) ?? false;
    const modules = [this.designModules.get(type), this.models.get(type)].filter(
      (module) => module !== undefined,
    );
    const liberty = this.liberty.get(type);
    if (!liberty && modules.length === 0) return primitiveCell(name, 3) ? 'primitive' : 'unknown';
    const module = modules.find(({ isEmpty }) => !isEmpty) ?? modules[0];
    const template = this.problems.attempt(() => {
      let cell: CellDefinition;
      if (liberty) cell = cellFromLiberty(liberty.cell, liberty.library);
      else if (module.table) cell = cellFromTable(module, this);
      else cell = cellFromModule(this.opaque.has(type) ? module.shell() : module, this, this.problems);
      const memory = this.options.memories?.find((ports) => ports.cell === name);
      if (memory) return compileCell(memoryCell(cell, memory, use));
      if (isBoxed) makeBlackBox(cell);
      else if (cell.kind === 'black-box') {
        const message = `Cell ${quoted(name)} has no function, so its outputs are X. If that is meant, list it under "blackBoxes" or "memories" in the project file.`;
        this.problems.report('warning', use, message);
      }
      return compileCell(cell);
    });
    return template ?? 'broken';
  }
}

function makeBlackBox(cell: CellDefinition): void {
  cell.kind = 'black-box';
  cell.states.length = 0;
  for (const pin of cell.pins) Object.assign(pin, { value: UNKNOWN, enable: undefined });
}
