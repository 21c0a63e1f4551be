/** Spec variables, and the value that the executed Category and Selector give to each. */
import type { Location } from '../../protocol/problem.ts';
import { InputError, quoted } from '../problems.ts';
import { EQUALS, type StilReader } from './reader.ts';
import type { BurstDeclaration } from './syntax.ts';
import type { TimeVariables } from './time.ts';

/** Expressions by `min`, `typ` and `max`. */
type Corners = Map<string, string>;

export class Specs {
  /** By variable, then by category. */
  private readonly values = new Map<string, Map<string, Corners>>();
  private readonly categories = new Set<string>();
  /** By selector, then by variable: its corner. */
  private readonly selectors = new Map<string, Map<string, string>>();

  /** A Spec block lists the variables of each category, or the categories of each variable. */
  parseSpec(reader: StilReader): void {
    reader.blockName();
    reader.block((keyword) => {
      if (keyword !== 'category' && keyword !== 'variable') return reader.skipUnknown(keyword);
      const outer = reader.blockName();
      if (keyword === 'category') this.categories.add(outer);
      reader.block((_, inner) => {
        const [category, variable] = keyword === 'category' ? [outer, inner] : [inner, outer];
        const corners: Corners = new Map();
        if (reader.accept(EQUALS)) corners.set('typ', reader.text());
        else reader.block((corner) => corners.set(corner, reader.text()));
        this.categories.add(category);
        this.values.set(variable, (this.values.get(variable) ?? new Map()).set(category, corners));
      });
    });
  }

  parseSelector(reader: StilReader): void {
    const corners = new Map<string, string>();
    this.selectors.set(reader.blockName(), corners);
    reader.block((_, variable) => corners.set(variable, reader.name('Min, Typ or Max').toLowerCase()));
  }

  /** Throws InputError. So does the result, for a variable whose value is left open. */
  chosenBy(exec: BurstDeclaration | undefined): TimeVariables {
    const { categories = [], selectors = [] } = exec ?? {};
    const lacking =
      categories.find((name) => !this.categories.has(name)) ??
      selectors.find((name) => !this.selectors.has(name));
    if (exec && lacking !== undefined)
      throw new InputError(
        exec,
        `There is no Category or Selector ${quoted(lacking)}. The file may lack an Include.`,
      );
    return (variable: string, at: Location) => {
      const [written, stated] = /^(.*)\.(min|typ|max)$/i.exec(variable)?.slice(1) ?? [variable];
      const all = [...(this.values.get(written) ?? [])];
      const chosen = all.filter(([category]) => categories.includes(category));
      const selected = selectors.map((name) => this.selectors.get(name)?.get(written)).find(Boolean);
      const corner = stated?.toLowerCase() ?? selected;
      const values = new Set(
        (chosen.length > 0 ? chosen : all).map(([, corners]) => {
          const only = corners.size === 1 && !corner ? [...corners.values()][0] : undefined;
          const value = corners.get(corner ?? 'typ') ?? only;
          if (value !== undefined) return value;
          const message = `${quoted(written)} has no ${corner ?? 'typ'} value. Choose one that it has with a Selector in the PatternExec.`;
          throw new InputError(at, message);
        }),
      );
      if (values.size <= 1) return [...values][0];
      const message = `${quoted(written)} has a value in several categories. Name one Category in the PatternExec.`;
      throw new InputError(at, message);
    };
  }
}
