/** How each short and open of a gate is read by the logic around it. Solved as needed, and kept for each cell type. */
import { X } from '../../../design/logic.ts';
import { circuitKey, type Flaw, type Place, shortedInputs } from '../../../design/transistors/places.ts';
import { PROCESSES, type Process, switchingPoint, TYPICAL } from '../../../design/transistors/process.ts';
import type { SolvedCell } from '../../../design/transistors/solvedCell.ts';
import type { Volts } from '../../../design/transistors/solver.ts';
import { groupBy } from '../../../formats/grouping.ts';

/** A flaw of one strength, in one process. The shares of a place's variants add up to 1. */
export interface Variant {
  readonly flaw: Flaw;
  readonly process: Process;
  readonly share: number;
  /** The inputs whose drivers it fights. */
  readonly inputs: readonly number[];
  /** The size of an input's driver that has no transistors, in smallest buffers. */
  readonly outside?: number;
  /** Set for an open whose charge is upset by hazards, so that the rows before do not tell it. */
  readonly isForgetful?: boolean;
  /** The same short with less resistance. Where that changes nothing, neither does this. */
  readonly harder?: Variant;
  /** Shared by all that do the same to the circuit. */
  readonly readings: Map<number, Reading | undefined>;
}

export interface Reading {
  /** The chance that each output is read wrongly, and then each of the variant's inputs. */
  readonly chances: readonly number[];
  /** Set when a node floats: the outputs that are wrong if it holds this level. */
  readonly stale?: { readonly node: number; readonly holding: number; readonly outputs: readonly number[] };
}

export interface Behaviours {
  readonly rows: readonly number[];
  /** Each has the opens, or the shorts that touch the same inputs. */
  readonly families: readonly (readonly Variant[])[];
  /** `strengths` are those of the drivers of the variant's inputs. Undefined when nothing is wrong. */
  read(variant: Variant, row: number, strengths: readonly number[]): Reading | undefined;
  /** False when it would show in a way that these rows do not tell. */
  isViable(variant: Variant): boolean;
}

/** Even over the decades from 10 Ω to 15 kΩ. All the lowest act alike. */
const RESISTANCES = [
  { ohms: 40, share: 0.42 },
  { ohms: 400, share: 0.16 },
  { ohms: 1000, share: 0.12 },
  { ohms: 2200, share: 0.1 },
  { ohms: 4700, share: 0.1 },
  { ohms: 10_000, share: 0.1 },
];
const TRAPPED = [
  { trapped: 0, share: 0.32 },
  { trapped: 1, share: 0.32 },
  { trapped: 0.42, share: 0.12 },
  { trapped: 0.5, share: 0.12 },
  { trapped: 0.58, share: 0.12 },
];
const FORGETFUL = 0.1;

/** How far a reader's threshold, and the solver's error, spread: the scale of a logistic curve. */
const SPREAD = 0.05;
const NEGLIGIBLE = 0.004;
/** Strengths are rounded to this many steps for each doubling, so that solutions can be shared. */
const STRENGTH_STEPS = 3;

export const strengthStep = (strength: number): number =>
  Math.max(-31, Math.min(31, Math.round(STRENGTH_STEPS * Math.log2(strength))));

export function chanceOfMisreading(volts: number, level: number, threshold: number): number {
  const past = (level === 1 ? -1 : 1) * (volts - threshold);
  const chance = 1 / (1 + Math.exp(-past / SPREAD));
  return chance < NEGLIGIBLE ? 0 : chance > 1 - NEGLIGIBLE ? 1 : chance;
}

/** A flip-flop's drivers are not looked at. */
export function variantOf(
  { network, flipFlop }: SolvedCell,
  flaw: Flaw,
  process = TYPICAL,
  share = 1,
): Variant {
  return {
    flaw,
    process,
    share,
    inputs: flipFlop ? [] : shortedInputs(network, flaw.place),
    readings: new Map(),
  };
}

/** Of every place of the cell. */
export function allVariants({ places }: SolvedCell, variantsOf: (place: Place) => Variant[]): Variant[] {
  return [...groupBy(places, circuitKey).values()].flatMap(([first, ...alike]) => {
    const variants = variantsOf(first);
    return [
      ...variants,
      ...alike.flatMap((place) =>
        variants.map((variant) => ({ ...variant, flaw: { ...variant.flaw, place } })),
      ),
    ];
  });
}

function variantsAt(cell: SolvedCell, place: Place): Variant[] {
  const inEachProcess = ({ share, ...strength }: { share: number }): Variant[] =>
    PROCESSES.map((process) => variantOf(cell, { place, ...strength }, process, share * process.share));
  if (place.type === 'short') {
    const shorts: Variant[] = [];
    for (const short of RESISTANCES.flatMap(inEachProcess))
      shorts.push({ ...short, harder: shorts[shorts.length - PROCESSES.length] });
    return shorts;
  }
  const opens = place.terminal === 'gate' ? TRAPPED.flatMap(inEachProcess) : [variantOf(cell, { place })];
  return opens.flatMap((open) => [
    { ...open, share: (1 - FORGETFUL) * open.share },
    { ...open, share: FORGETFUL * open.share, isForgetful: true },
  ]);
}

const known = new WeakMap<SolvedCell, Behaviours>();

export function gateBehaviours(cell: SolvedCell): Behaviours {
  const behaviours = known.get(cell) ?? {
    rows: Array.from({ length: cell.rows }, (_, row) => row),
    families: [
      ...groupBy(
        allVariants(cell, (place) => variantsAt(cell, place)),
        ({ flaw, inputs }) => `${flaw.place.type} ${inputs}`,
      ).values(),
    ],
    read: (variant, row, strengths) => readingOf(cell, variant, row, strengths.map(strengthStep)),
    isViable: () => true,
  };
  known.set(cell, behaviours);
  return behaviours;
}

function readingOf(
  cell: SolvedCell,
  variant: Variant,
  row: number,
  steps: readonly number[],
): Reading | undefined {
  const { readings, harder } = variant;
  const key = steps.reduce((sum, step) => 64 * sum + step + 32, row);
  if (!readings.has(key)) {
    const isHarmless = harder && !readingOf(cell, harder, row, steps);
    const strengths = steps.map((step) => 2 ** (step / STRENGTH_STEPS));
    readings.set(key, isHarmless ? undefined : readGate(cell, variant, row, strengths));
  }
  return readings.get(key);
}

function readGate(
  cell: SolvedCell,
  { flaw, process, inputs }: Variant,
  row: number,
  strengths: readonly number[],
): Reading | undefined {
  const response = cell.respond(flaw, process, row, strengths);
  if (!response) return undefined;
  const { outputs, transistors } = cell.network;
  const good = cell.goodVolts(row);
  const threshold = switchingPoint(process);
  const chanceAt = (volts: Volts, node: number): number =>
    chanceOfMisreading(volts[node], Math.round(good[node]), threshold);
  const chancesIn = (volts: Volts): number[] => {
    // A gate that is left near its threshold could go either way, however firmly the stages after it then answer.
    let doubt = 0;
    for (const { gate } of transistors) doubt = Math.max(doubt, 0.5 - Math.abs(0.5 - chanceAt(volts, gate)));
    const chances = outputs.map((node) => Math.min(1 - doubt, Math.max(doubt, chanceAt(volts, node))));
    for (const input of inputs) chances.push(chanceAt(volts, cell.network.inputs[input]));
    return chances;
  };
  const { volts, latched, floating } = response;
  const other = latched && chancesIn(latched);
  const chances = chancesIn(volts).map((chance, signal) => (other ? (chance + other[signal]) / 2 : chance));
  if (!floating) return chances.some((chance) => chance > 0) ? { chances } : undefined;
  const { node, stale } = floating;
  const wrong = [...outputs.keys()].filter((output) => chanceAt(stale, outputs[output]) > 0.5);
  return { chances, stale: { node, holding: 1 - Math.round(good[node]), outputs: wrong } };
}

/** By row: what it leaves on a node that floats in some rows, or X in those. */
export function chargesOf(cell: SolvedCell, variant: Variant, node: number): number[] {
  const { rows, read } = gateBehaviours(cell);
  return rows.map((row) => {
    const reading = read(variant, row, []);
    if (reading?.stale || variant.isForgetful) return X;
    const isWrong = (reading?.chances[cell.network.outputs.indexOf(node)] ?? 0) > 0.5;
    return Math.round(cell.goodVolts(row)[node]) ^ Number(isWrong);
  });
}
