/** Gives each unknown cell the reading of its name under which the fewest expected values are missed. */
import type { CellTemplate } from '../../design/cells/template.ts';
import { MAX_STRETCH, type Reading, type UnknownCell } from '../../design/infer/reading.ts';
import { familyOf, isBlackBox, readingsOf } from '../../design/infer/readings.ts';
import { distinct } from '../../design/infer/rivals.ts';
import type { IncompleteDesign } from '../../design/infer/unknownCells.ts';
import { templateOf, type WrittenCell } from '../../design/infer/writeLiberty.ts';
import { groupBy } from '../../formats/grouping.ts';
import { inNaturalOrder } from '../../formats/naturalOrder.ts';
import { CellTrials, type Misses, type Simulations } from './cellTrials.ts';

interface Candidate {
  readonly reading: Reading;
  readonly template: CellTemplate;
}

/** The drive strengths of one function, which stand or fall together. */
interface Family {
  readonly cells: readonly UnknownCell[];
  readonly templates: readonly number[];
  readonly candidates: readonly Candidate[];
  chosen: Candidate;
}

const totalOf = ({ wrong, unknown }: Misses): number => wrong + unknown;

export function chooseReadings({ flat, cells }: IncompleteDesign, simulations: Simulations): WrittenCell[] {
  const names = flat.templates.map(({ type }) => (type.isInferred ? type.name : undefined));
  const readings = new Map(cells.map((cell) => [cell, readingsOf(cell)]));
  const keyOf = (cell: UnknownCell): string =>
    JSON.stringify([familyOf(cell.name), cell.pins, readings.get(cell)]);
  const families = [...groupBy(cells, keyOf).values()].map((members): Family => {
    const all = (readings.get(members[0]) ?? []).map((reading) => ({
      reading,
      template: templateOf(members[0], reading.value),
    }));
    const candidates = distinct(all, ({ template }) => template);
    const templates = members.map(({ name }) => names.indexOf(name)).filter((index) => index >= 0);
    return { cells: members, templates, candidates, chosen: candidates[0] };
  });

  const trials = new CellTrials(flat, simulations);
  for (const { templates, chosen } of families) trials.adopt(templates, chosen.template);
  const proved: number[] = [];
  for (const test of simulations.keys())
    if (new Search(trials, families, [...proved, test]).run()) proved.push(test);
  return families
    .flatMap((family) =>
      family.cells.map((cell) => ({
        cell,
        behaviour: family.chosen.reading.value,
        comment: commentOn(family),
        isAgainstName: family.chosen.reading.stretch > 0,
      })),
    )
    .sort((a, b) => inNaturalOrder(a.cell.name, b.cell.name));
}

function commentOn({ candidates, chosen }: Family): string | undefined {
  if (isBlackBox(chosen.reading))
    return chosen.template.type.kind === 'physical'
      ? undefined
      : 'The name says too little. Its outputs are X.';
  if (chosen.reading.stretch > 0) return 'Not what the name suggests, but it fits the patterns better.';
  const likely = candidates.filter(({ reading }) => reading.stretch === 0).length;
  return likely > 1
    ? `The name can be read in ${likely} ways. No other fits the patterns better.`
    : undefined;
}

class Search {
  private misses: Misses;

  constructor(
    private readonly trials: CellTrials,
    private readonly families: readonly Family[],
    private readonly tests: readonly number[],
  ) {
    this.misses = trials.misses(tests, trials.circuit());
  }

  /**
   * Likely readings first. Every gain sends the search back to them, as it may have unmasked another doubt. Patterns of
   * another netlist give small gains by chance, so the changes stand only if they remove most of what was missed.
   * Returns whether no expected value is contradicted.
   */
  run(): boolean {
    const [start, before] = [this.misses, this.families.map(({ chosen }) => chosen)];
    const stores = ({ chosen }: Family): number => Math.sign(chosen.template.states.length);
    const families = this.families.toSorted((a, b) => stores(b) - stores(a));
    for (let stretch = 0; stretch <= MAX_STRETCH && totalOf(this.misses) > 0 && !this.trials.isSpent; ) {
      stretch =
        this.improve(families, stretch) || (stretch === 0 && this.improveTogether(families))
          ? 0
          : stretch + 1;
    }
    if (this.misses.wrong === 0) return true;
    if (4 * totalOf(this.misses) > totalOf(start))
      for (const [index, family] of this.families.entries()) this.choose(family, before[index]);
    return false;
  }

  /** Takes the one change that gains most: a lesser gain is often just a second error that hides the first. */
  private improve(families: readonly Family[], stretch: number): boolean {
    let best: { family: Family; candidate: Candidate; misses: Misses } | undefined;
    for (const family of families) {
      // Another function for a gate seldom cures an X.
      if (this.misses.wrong === 0 && family.chosen.template.type.kind === 'combinational') continue;
      for (const candidate of family.candidates) {
        if (candidate === family.chosen || candidate.reading.stretch !== stretch) continue;
        if (this.trials.isSpent || (best && totalOf(best.misses) === 0)) break;
        const misses = this.trials.misses(
          this.tests,
          this.trials.circuit(family.templates, candidate.template),
        );
        // A guess at a black box must be right wherever it replaces an X.
        const isRash = isBlackBox(family.chosen.reading) && misses.wrong > this.misses.wrong;
        if (!isRash && totalOf(misses) < totalOf(best?.misses ?? this.misses))
          best = { family, candidate, misses };
      }
    }
    if (!best) return false;
    this.choose(best.family, best.candidate);
    this.misses = best.misses;
    return true;
  }

  /** One library has one habit, such as resets that are active low, and a chain shifts only once all its cells are right. */
  private improveTogether(families: readonly Family[]): boolean {
    const likely = (family: Family): Candidate[] =>
      family.candidates.filter(({ reading }) => reading.stretch === 0);
    const doubtful = families.filter(
      (family) => family.chosen.template.states.length > 0 && likely(family).length > 1,
    );
    if (doubtful.length < 2) return false;
    const before = doubtful.map(({ chosen }) => chosen);
    for (const family of doubtful) this.choose(family, likely(family).at(-1) as Candidate);
    const misses = this.trials.misses(this.tests, this.trials.circuit());
    const gains = totalOf(misses) < totalOf(this.misses);
    if (gains) this.misses = misses;
    else for (const [index, family] of doubtful.entries()) this.choose(family, before[index]);
    return gains;
  }

  private choose(family: Family, candidate: Candidate): void {
    family.chosen = candidate;
    this.trials.adopt(family.templates, candidate.template);
  }
}
