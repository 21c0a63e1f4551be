/** How each short and open of a gate is read by the logic around it. Solved as needed, and kept for each cell type. */
import { X } from '../../../design/logic.ts';
import { type Flaw, type Place, shortedInputs } from '../../../design/transistors/places.ts';
import { PROCESSES, type Process, switchingPoint, TYPICAL } from '../../../design/transistors/process.ts';
import type { SolvedCell } from '../../../design/transistors/solvedCell.ts';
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

export function chanceOfMisreading(volts: number, level: number, process: Process): number {
  const past = (level === 1 ? -1 : 1) * (volts - switchingPoint(process));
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

function variantsAt(cell: SolvedCell, place: Place): Variant[] {
  const inEachProcess = ({ share, ...strength }: { share: number }): Variant[] =>
    PROCESSES.map((process) => variantOf(cell, { place, ...strength }, process, share * process.share));
  if (place.type === 'short') return RESISTANCES.flatMap(inEachProcess);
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
        cell.places.flatMap((place) => variantsAt(cell, place)),
        ({ flaw, inputs }) => `${flaw.place.type} ${inputs}`,
      ).values(),
    ],
    read(variant, row, strengths) {
      const steps = strengths.map(strengthStep);
      const key = steps.reduce((sum, step) => 64 * sum + step + 32, row);
      if (!variant.readings.has(key)) {
        const rounded = steps.map((step) => 2 ** (step / STRENGTH_STEPS));
        variant.readings.set(key, readGate(cell, variant, row, rounded));
      }
      return variant.readings.get(key);
    },
    isViable: () => true,
  };
  known.set(cell, behaviours);
  return behaviours;
}

function readGate(
  cell: SolvedCell,
  { flaw, process, inputs }: Variant,
  row: number,
  strengths: readonly number[],
): Reading | undefined {
  const response = cell.respond(flaw, process, row, strengths);
  if (!response) return undefined;
  const { outputs } = cell.network;
  const good = cell.goodVolts(row).map(Math.round);
  const chancesIn = (volts: readonly number[], nodes: readonly number[]): number[] =>
    nodes.map((node) => chanceOfMisreading(volts[node], good[node], process));
  const gates = cell.network.transistors.map(({ gate }) => gate);
  const shorted = inputs.map((input) => cell.network.inputs[input]);
  const [usual, other = usual] = [response.volts, ...(response.latched ? [response.latched] : [])].map(
    (volts) => {
      // A gate that is left near its threshold could go either way, however firmly the stages after it then answer.
      const doubt = Math.max(...chancesIn(volts, gates).map((chance) => Math.min(chance, 1 - chance)));
      const atOutputs = chancesIn(volts, outputs).map((chance) =>
        Math.min(1 - doubt, Math.max(doubt, chance)),
      );
      return [...atOutputs, ...chancesIn(volts, shorted)];
    },
  );
  const chances = usual.map((chance, signal) => (chance + other[signal]) / 2);
  if (!response.floating) return chances.some((chance) => chance > 0) ? { chances } : undefined;
  const { node, stale } = response.floating;
  const wrong = chancesIn(stale, outputs).flatMap((chance, output) => (chance > 0.5 ? output : []));
  return { chances, stale: { node, holding: 1 - good[node], outputs: wrong } };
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
