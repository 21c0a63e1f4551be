/** The places at which a cell can be defective: a short between any two nodes or to a well, and an open at any terminal. */
import { groupBy } from '../../formats/grouping.ts';
import { type Network, RAILS } from './network.ts';

export const TERMINALS = ['drain', 'gate', 'source'] as const;

export type Place =
  /** With `well`, the first node is the rail that it is tied to. A pinhole in a gate or a leaking junction is such a short. */
  | { readonly type: 'short'; readonly nodes: readonly [number, number]; readonly well?: string }
  | { readonly type: 'open'; readonly transistor: number; readonly terminal: (typeof TERMINALS)[number] };

/** A defect at a place. */
export interface Flaw {
  readonly place: Place;
  /** Of a short. */
  readonly ohms?: number;
  /** On an open gate, as a fraction of the supply. */
  readonly trapped?: number;
}

/** A short between the rails is left out, as it kills the whole chip. */
export function placesOf({ nodeNames, transistors }: Network): Place[] {
  const places: Place[] = [];
  for (let second = RAILS; second < nodeNames.length; second++) {
    for (let first = 0; first < second; first++) places.push({ type: 'short', nodes: [first, second] });
  }
  const inWells = transistors.flatMap(({ drain, gate, source, isP, well }) =>
    well === undefined
      ? []
      : [drain, gate, source].map((node) => ({
          type: 'short' as const,
          nodes: [Number(isP), node] as const,
          well,
        })),
  );
  for (const [place] of groupBy(inWells, ({ nodes, well }) => `${nodes} ${well}`).values()) {
    if (place.nodes[1] >= RAILS) places.push(place);
  }
  for (const transistor of transistors.keys()) {
    for (const terminal of TERMINALS) places.push({ type: 'open', transistor, terminal });
  }
  return places;
}

/** Which of the cell's inputs a short touches. Their drivers take part in the fight. */
export const shortedInputs = ({ inputs }: Network, place: Place | undefined): number[] =>
  [...inputs.keys()].filter((input) => place?.type === 'short' && place.nodes.includes(inputs[input]));

/** Equal for places that do the same to the circuit: the two ends of a channel, and a rail and its well. */
export const circuitKey = (place: Place): string =>
  place.type === 'short' ? `${place.nodes}` : `${place.transistor} ${place.terminal === 'gate'}`;
