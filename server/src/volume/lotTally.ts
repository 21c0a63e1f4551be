/** Gathers die reports, one at a time, into the lot view's data. It keeps a few numbers of each. */
import type { DiagnosisSubject } from '../diagnosis/subject.ts';
import type { LotCause, LotDefect, LotDie, LotReport } from '../protocol/lot.ts';
import type { DieIdentity, DieReport, ReportedDefect } from '../protocol/report.ts';
import { pathOf } from '../views/drawing/suspectWording.ts';
import { baselineOf } from './baseline.ts';
import { addTo, blameOf, placesOf, type Stratum } from './blame.ts';
import { Causes } from './causes.ts';
import { countDies } from './dieCounts.ts';
import { type Count, isTied, type Judged, judge, sumOf } from './enrichment.ts';
import { exposuresOf } from './exposure.ts';

/** Besides those that stand out, the Pareto lists this many of the commonest causes of each category. */
const PARETO_LENGTH = 20;
/** A place that no exposure reaches is still given this share of an average net's, so that one die proves nothing. */
const LEAST_EXPOSURE = 0.5;

interface Members {
  readonly shares: Map<number, number>;
  readonly yields: Map<number, number>;
}

type CauseCount = Count & Members & { readonly cause: number };

export class LotTally {
  private readonly dies: LotDie[] = [];
  private readonly layers: readonly string[];
  private readonly causes: Causes;
  private readonly members = new Map<number, Members>();
  private readonly weights = new Map<Stratum, number>();
  private readonly seen = new Set<string>();
  /** The dies in the statistics. */
  private counted = 0;

  constructor(private readonly subject: DiagnosisSubject) {
    const layers = subject.layout?.layers ?? [];
    const vias = layers.slice(1).map((upper, lower) => `${layers[lower]}-${upper}`);
    this.layers = layers;
    this.causes = new Causes(subject.circuit, [...layers, ...vias], subject.transistors);
  }

  /** `placeInLog` counts from 0 among the dies of the report's log. */
  add(report: DieReport, placeInLog = 0): void {
    const { log, verdict, failingBits } = report;
    const defects = report.defects.filter(({ candidates }) => candidates.length > 0).map(summaryOf);
    const die = this.dies.push({ ...report.die, log, die: placeInLog, verdict, failingBits, defects }) - 1;
    if (defects.length === 0 || this.isRetest(report.die)) return;
    this.counted++;
    const { shares, yields, weights } = blameOf(report, this.subject.circuit, this.causes, this.layers);
    for (const [stratum, weight] of weights) addTo(this.weights, stratum, weight);
    for (const [cause, share] of shares) {
      const members = this.members.get(cause) ?? { shares: new Map(), yields: new Map() };
      this.members.set(cause, members);
      members.shares.set(die, share);
      members.yields.set(die, yields.get(cause) ?? 0);
    }
  }

  /** `read` is how many dies the logs hold. */
  report(title: string, read = this.dies.length): LotReport {
    const { causes, dies, counted } = this;
    const counts = this.counts();
    const judged = judge(counts, counted);
    const listed = new Map<string, number>();
    const commonest = new Set(
      judged
        .toSorted((a, b) => b.observed - a.observed)
        .filter(({ count }) => {
          const category = causes.categoryOf(count.cause);
          addTo(listed, category, 1);
          return (listed.get(category) ?? 0) <= PARETO_LENGTH;
        }),
    );
    const shown = judged.filter((entry) => entry.systematic || entry.explainedBy || commonest.has(entry));
    const verdicts = dies.map(({ verdict }) => verdict);
    return {
      title,
      counts: countDies(read, verdicts),
      dies,
      causes: shown.map((entry) => this.causeOf(entry, counts)),
    };
  }

  /** A likely retest that the index had to keep apart must not look like a cause. That takes a named wafer. */
  private isRetest({ lot, wafer, x, y, id }: DieIdentity = {}): boolean {
    const place = x === undefined || y === undefined ? id : `${x} ${y}`;
    if (wafer === undefined || place === undefined) return false;
    const key = JSON.stringify([lot, wafer, place]);
    const isKnown = this.seen.has(key);
    this.seen.add(key);
    return isKnown;
  }

  private counts(): CauseCount[] {
    const { subject, causes, counted } = this;
    const observed = new Float64Array(causes.count);
    for (const [cause, { shares }] of this.members) observed[cause] = sumOf(shares.values());
    const strata = Array.from(this.weights, ([stratum, weight]) => ({
      weight,
      exposures: exposuresOf(subject, causes, stratum),
    }));
    const baseline = baselineOf(causes, strata, observed);
    const least = (LEAST_EXPOSURE * counted) / subject.circuit.nets.count;
    return Array.from(this.members, ([cause, members]) => {
      const { expected, margin } = baseline(cause);
      // The chance of a false alarm is split evenly between the categories, and then within each.
      const tests = causes.categories * causes.countOf(causes.categoryOf(cause));
      return { cause, ...members, expected: Math.min(counted, Math.max(least, expected)), margin, tests };
    });
  }

  private causeOf(judged: Judged<CauseCount>, all: readonly CauseCount[]): LotCause {
    const { count, observed, pValue, systematic, explainedBy } = judged;
    const category = this.causes.categoryOf(count.cause);
    // Any open on a layer also has some wire on the layers that lead to it.
    const rivals = systematic && category !== 'layer' ? all : [];
    const tiedWith = rivals
      .filter((other) => this.causes.categoryOf(other.cause) === category && isTied(count, other))
      .map(({ cause }) => this.causes.describe(cause).name);
    return {
      ...this.causes.describe(count.cause),
      observed: Number(observed.toFixed(2)),
      expected: Number(count.expected.toPrecision(4)),
      pValue: Number(pValue.toPrecision(3)),
      systematic,
      ...(explainedBy ? { explainedBy: this.causes.describe(explainedBy.cause).name } : {}),
      ...(tiedWith.length > 0 ? { tiedWith } : {}),
      dies: [...count.yields].sort((a, b) => b[1] - a[1]).map(([die]) => die),
    };
  }
}

function summaryOf({ candidates }: ReportedDefect): LotDefect {
  const { kind, probability, sites } = candidates[0];
  // All of an open's branches float, so its net stands for them.
  const names = sites.map((site) => (kind === 'open' && site.net) || pathOf(site));
  const site = kind === 'bridge' ? names.join(' and ') : names[0];
  return {
    kind,
    probability,
    site,
    places: candidates.reduce((sum, candidate) => sum + placesOf(candidate), 0),
  };
}
