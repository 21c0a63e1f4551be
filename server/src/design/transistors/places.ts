/** The places at which a cell can be defective: a short between any two nodes, and an open at any terminal. */
import { type Network, RAILS } from './network.ts';

export const TERMINALS = ['drain', 'gate', 'source'] as const;

export type Place =
  | { readonly type: 'short'; readonly nodes: readonly [number, number] }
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
  for (const transistor of transistors.keys()) {
    for (const terminal of TERMINALS) places.push({ type: 'open', transistor, terminal });
  }
  return places;
}

/** Which of the cell's inputs a short touches. Their drivers take part in the fight. */
export const shortedInputs = ({ inputs }: Network, place: Place | undefined): number[] =>
  [...inputs.keys()].filter((input) => place?.type === 'short' && place.nodes.includes(inputs[input]));
