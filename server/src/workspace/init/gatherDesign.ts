/** From a top module to the files that define everything under it. */
import { isPhysicalOnly } from '../../design/cells/physical.ts';
import type { DesignFiles } from '../project/designSources.ts';
import type { FileOutline, ModuleOutline } from './outline.ts';

export interface Plan extends DesignFiles {
  readonly top: ModuleOutline;
  /** The modules that cannot be read, and are black boxes. */
  readonly boxed: readonly ModuleOutline[];
}

/** A module of more primitives than this is a block of the design, not a cell. */
const MAX_CELL_GATES = 50;
/** A file with more small modules than this is a library. */
const MAX_PARTS = 3;
const MAX_LIBRARIES_TRIED = 3;

/** The ways to make up the design, likeliest first: with each library that fits, and last with none. */
export function plansFor(top: ModuleOutline, files: readonly FileOutline[]): Plan[] {
  const hierarchy = new Hierarchy(top, files);
  const libraries = hierarchy.librariesFor(hierarchy.cells);
  const firsts = new Set([
    ...libraries.slice(0, MAX_LIBRARIES_TRIED),
    ...libraries.filter(({ cells }) => cells.size === 0).slice(0, 1),
  ]);
  const plans = [...[...firsts].map((first) => hierarchy.plan(hierarchy.cover(first))), hierarchy.plan([])];
  const keyOf = ({ netlist, libraries }: Plan): string => `${[...netlist, ...libraries].sort()}`;
  return plans.filter((plan, index) => plans.findIndex((other) => keyOf(other) === keyOf(plan)) === index);
}

class Hierarchy {
  /** What the netlist uses and does not define. */
  readonly cells = new Set<string>();
  private readonly netlist: FileOutline[];
  private readonly reached: Set<ModuleOutline>;
  private readonly tables: ReadonlySet<string>;

  constructor(
    private readonly top: ModuleOutline,
    private readonly files: readonly FileOutline[],
  ) {
    const modules = files.flatMap((file) => [...file.modules.values()]);
    this.tables = new Set(modules.filter(({ kind }) => kind === 'table').map(({ key }) => key));
    this.netlist = [top.file];
    this.reached = new Set([top]);
    for (const module of this.reached) {
      for (const key of module.unread && module !== top ? [] : module.uses) {
        const part = this.definitionOf(key);
        if (!part) this.cells.add(key);
        else this.reached.add(part);
        if (part && !this.netlist.includes(part.file)) this.netlist.push(part.file);
      }
    }
  }

  private definitionOf(key: string): ModuleOutline | undefined {
    const among = (files: readonly FileOutline[]): ModuleOutline[] =>
      files.flatMap(({ modules }) => modules.get(key) ?? []).filter(({ kind }) => kind !== 'stub');
    const blocks = among(this.files).filter((module) => !module.file.error && this.isBlock(module));
    return among(this.netlist)[0] ?? blocks.sort((a, b) => this.nearness(b.file) - this.nearness(a.file))[0];
  }

  private isBlock({ kind, uses, instances, unread }: ModuleOutline): boolean {
    const usesCells = [...uses].some((key) => !this.tables.has(key));
    return kind === 'structure' && !unread && (usesCells || instances > MAX_CELL_GATES);
  }

  /** How much of its path a file shares with the top's: runs of one flow lie in folders of their own. */
  private nearness({ path }: FileOutline): number {
    let shared = 0;
    while (shared < path.length && path[shared] === this.top.file.path[shared]) shared++;
    return shared;
  }

  /** Those that define any of the cells. Real ones come before inferred, fuller before lesser, Liberty before models. */
  librariesFor(cells: ReadonlySet<string>): FileOutline[] {
    const scored = this.files
      .filter((file) => !file.error && !this.netlist.includes(file) && !file.modules.has(this.top.key))
      .map((file) => {
        const defined = [...cells].filter((key) => file.cells.has(key) || file.modules.has(key));
        const working = defined.filter((key) => definesFunction(file, key) && !isPhysicalOnly(key, 0)).length;
        return { file, declared: defined.length, working };
      });
    return scored
      .filter(({ declared }) => declared > 0)
      .sort(
        (a, b) =>
          Math.sign(b.working) - Math.sign(a.working) ||
          Number(a.file.isInferred) - Number(b.file.isInferred) ||
          b.working - a.working ||
          Math.sign(b.file.cells.size) - Math.sign(a.file.cells.size) ||
          this.nearness(b.file) - this.nearness(a.file),
      )
      .map(({ file }) => file);
  }

  /** `first`, then whatever defines most of what is still wanted, the parts of models included. */
  cover(first: FileOutline): FileOutline[] {
    const chosen: FileOutline[] = [];
    const wanted = new Set(this.cells);
    for (let next: FileOutline | undefined = first; next; ) {
      chosen.push(next);
      const open = new Set<string>();
      for (const key of wanted) {
        const file =
          chosen.find(({ cells }) => cells.has(key)) ?? chosen.find((other) => definesFunction(other, key));
        if (!file) open.add(key);
        for (const part of file?.modules.get(key)?.uses ?? []) wanted.add(part);
      }
      const isNews = (file: FileOutline, key: string): boolean =>
        definesFunction(file, key) ||
        (file.modules.has(key) && !chosen.some(({ modules }) => modules.has(key)));
      next = this.librariesFor(open).find(
        (file) => !chosen.includes(file) && [...open].some((key) => isNews(file, key)),
      );
    }
    return chosen;
  }

  plan(others: readonly FileOutline[]): Plan {
    const isPart = (file: FileOutline): boolean =>
      file.modules.size > 0 &&
      [...file.modules.values()].every(({ kind, unread }) => kind === 'structure' && !unread) &&
      file.modules.size <= MAX_PARTS;
    const all = [...this.netlist, ...others];
    const own = all.filter(({ path }) => !all.some(({ includes }) => includes.has(path)));
    const netlist = own.filter(
      (file) => this.netlist.includes(file) || isPart(file) || file.includes.has(this.top.file.path),
    );
    const headers = own.flatMap((file) => file.headers);
    const libraries = own.filter((file) => !netlist.includes(file)).map(({ path }) => path);

    const used = new Set([...this.reached].flatMap(({ uses }) => [...uses]));
    const hasRivals = netlist.some(({ modules }) =>
      [...modules.values()].some(
        ({ key, kind }) => key !== this.top.key && !used.has(key) && kind !== 'table',
      ),
    );
    const unread = [...this.reached].filter((module) => module.unread && module !== this.top);
    return {
      top: this.top,
      boxed: unread,
      netlist: netlist.map(({ path }) => path),
      libraries: [...new Set([...headers, ...libraries])],
      settings: {
        top: hasRivals ? this.top.name : undefined,
        blackBoxes: unread.length > 0 ? unread.map(({ name }) => name) : undefined,
      },
    };
  }
}

function definesFunction({ cells, modules }: FileOutline, key: string): boolean {
  const module = modules.get(key);
  return cells.has(key) || (module !== undefined && module.kind !== 'stub' && !module.unread);
}
