/**
 * Arranges a cell's transistors as a textbook does: each gate as its pull-up over its pull-down. Nodes that pass from
 * one figure to another are named rather than wired. Lengths are in transistors.
 */
import type { SuspectCell } from '../../protocol/physical.ts';

const GROUND = 0;
const SUPPLY = 1;

/** A network between two nodes: one transistor, or parts in series from the top, or in parallel. */
interface Part {
  readonly top: number;
  readonly bottom: number;
  readonly width: number;
  readonly height: number;
  readonly transistor?: number;
  readonly series?: readonly Part[];
  readonly parallel?: readonly Part[];
}

export interface PlacedTransistor {
  readonly transistor: number;
  /** Of its channel's upper end. It reaches one unit down. */
  readonly x: number;
  readonly y: number;
  readonly isDrainUp: boolean;
}

export interface NodeWire {
  readonly node: number;
  readonly from: readonly [number, number];
  readonly to: readonly [number, number];
}

export interface Figure {
  readonly width: number;
  readonly height: number;
  readonly transistors: PlacedTransistor[];
  readonly wires: NodeWire[];
  /** At the right end of each place where parts meet. */
  readonly labels: { readonly node: number; readonly x: number; readonly y: number }[];
}

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b);

function flipped({ top, bottom, series, parallel, ...rest }: Part): Part {
  return {
    ...rest,
    top: bottom,
    bottom: top,
    series: series?.map(flipped).reverse(),
    parallel: parallel?.map(flipped),
  };
}

const withTop = (part: Part, top: number): Part => (part.top === top ? part : flipped(part));
const touches = ({ top, bottom }: Part, node: number): boolean => top === node || bottom === node;

function inSeries(upper: Part, lower: Part): Part {
  const series = [upper, lower].flatMap((part) => part.series ?? [part]);
  const height = sum(series.map((part) => part.height));
  return { top: upper.top, bottom: lower.bottom, series, width: Math.max(upper.width, lower.width), height };
}

function inParallel(first: Part, second: Part): Part {
  const parallel = [first, withTop(second, first.top)].flatMap((part) => part.parallel ?? [part]);
  const width = sum(parallel.map((part) => part.width));
  return {
    top: first.top,
    bottom: first.bottom,
    parallel,
    width,
    height: Math.max(first.height, second.height),
  };
}

/** Joins parts until only the `kept` nodes are left between them, and any that no series or parallel step removes. */
function reduced(parts: readonly Part[], kept: ReadonlySet<number>): readonly Part[] {
  for (const [index, part] of parts.entries()) {
    const replacing = (other: Part, joined: Part): readonly Part[] =>
      reduced(
        parts.with(index, joined).filter((one) => one !== other),
        kept,
      );
    const beside = parts.find(
      (other) => other !== part && touches(other, part.top) && touches(other, part.bottom),
    );
    if (beside && part.top !== part.bottom) return replacing(beside, inParallel(part, beside));
    for (const node of [part.top, part.bottom].filter((end) => !kept.has(end))) {
      const others = parts.filter((other) => other !== part && touches(other, node));
      if (others.length === 1)
        return replacing(others[0], inSeries(flipped(withTop(part, node)), withTop(others[0], node)));
    }
  }
  return parts;
}

export function figuresOf({ transistors, pins }: Pick<SuspectCell, 'transistors' | 'pins'>): Figure[] {
  const kept = new Set([GROUND, SUPPLY, ...pins, ...transistors.map(({ gate }) => gate)]);
  const leaves = transistors.map(({ drain, source }, transistor) => ({
    top: drain,
    bottom: source,
    width: 1,
    height: 1,
    transistor,
  }));
  const parts = reduced(leaves, kept).map((part) => {
    if (touches(part, SUPPLY)) return withTop(part, SUPPLY);
    return part.top === GROUND ? flipped(part) : part;
  });
  const pullDownOf = (up: Part): Part | undefined =>
    up.top === SUPPLY ? parts.find(({ top, bottom }) => top === up.bottom && bottom === GROUND) : undefined;
  const paired = new Set(parts.map(pullDownOf));
  return parts
    .filter((part) => !paired.has(part))
    .map((part) => {
      const down = pullDownOf(part);
      const whole = down ? inSeries(part, down) : part;
      const figure: Figure = {
        width: whole.width,
        height: whole.height,
        transistors: [],
        wires: [],
        labels: [],
      };
      const drawn = { figure, drainOf: (transistor: number): number => transistors[transistor].drain };
      const [top, bottom] = draw(drawn, whole, 0, 0, whole.height);
      meet(figure, whole.top, top, 0);
      meet(figure, whole.bottom, bottom, whole.height);
      return figure;
    });
}

/** Joins the wires that end at these columns, and names their node. */
function meet({ wires, labels }: Figure, node: number, columns: readonly number[], y: number): void {
  const [left, right] = [Math.min(...columns), Math.max(...columns)];
  if (right > left) wires.push({ node, from: [left, y], to: [right, y] });
  labels.push({ node, x: right, y });
}

/** Stretched down to `end`. Returns the columns at which it leaves its top, and its bottom. */
function draw(
  drawn: { readonly figure: Figure; drainOf(transistor: number): number },
  part: Part,
  left: number,
  y: number,
  end: number,
): [number[], number[]] {
  const { figure } = drawn;
  const { transistor, series, parallel = [] } = part;
  if (transistor !== undefined) {
    const x = left + 0.5;
    figure.transistors.push({ transistor, x, y, isDrainUp: drawn.drainOf(transistor) === part.top });
    if (end > y + 1) figure.wires.push({ node: part.bottom, from: [x, y + 1], to: [x, end] });
    return [[x], [x]];
  }
  if (!series) {
    const ends = parallel.map((branch, index) =>
      draw(drawn, branch, sum([left, ...parallel.slice(0, index).map(({ width }) => width)]), y, end),
    );
    return [ends.flatMap(([top]) => top), ends.flatMap(([, bottom]) => bottom)];
  }
  const levels = series.map((_, index) => sum([y, ...series.slice(0, index).map(({ height }) => height)]));
  const ends = series.map((link, index) =>
    draw(drawn, link, left + (part.width - link.width) / 2, levels[index], levels[index + 1] ?? end),
  );
  for (let index = 1; index < series.length; index++)
    meet(figure, series[index].top, [...ends[index - 1][1], ...ends[index][0]], levels[index]);
  return [ends[0][0], ends[ends.length - 1][1]];
}
