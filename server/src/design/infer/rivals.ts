/** The other functions that an inferred cell might have, against which the patterns can test it. */
import type { CellTemplate } from '../cells/template.ts';
import { tableOf } from '../cells/template.ts';
import { NONE } from '../circuit.ts';
import { FALSE, FIRST_FREE_NODE, HIGH, invert, LOW, literalOf, nodeOf, TRUE } from '../logic.ts';
import type { UnknownCell } from './reading.ts';
import { isBlackBox, readingsOf } from './readings.ts';
import { templateOf } from './writeLiberty.ts';

const MAX_TABLE_LEAVES = 12;

/** Equal for two templates of one cell that behave alike. */
export function signatureOf({ type, logic, outputNode, enable, states }: CellTemplate): string {
  const roots = [
    ...outputNode.flatMap((node, pin) =>
      node === NONE ? [] : [literalOf(node), enable[pin] === NONE ? TRUE : enable[pin]],
    ),
    ...states.flatMap(({ clock, data, clear, preset }) => [clock, data, clear, preset]),
  ];
  const read = type.pins.flatMap(({ direction }, pin) => (direction === 'output' ? [] : sourceOf(pin)));
  const leaves = [...read, ...states.map(({ source }) => source)];
  const functions =
    leaves.length > MAX_TABLE_LEAVES
      ? [logic, roots]
      : roots.map((root) => tableOf(logic, leaves, root).join(''));
  return `${states.map(({ isLatch }) => isLatch)} ${functions.join(' ')}`;
}

const sourceOf = (pin: number): number => literalOf(FIRST_FREE_NODE + pin);

/** Keeps the first of each behaviour. */
export function distinct<T>(items: readonly T[], templateFor: (item: T) => CellTemplate): T[] {
  const seen = new Set<string>();
  return items.filter((item) => {
    const signature = signatureOf(templateFor(item));
    return !seen.has(signature) && seen.add(signature);
  });
}

/**
 * The cell's other readings, and the cell with one pin inverted or, in a gate, ignored. `isUsed` tells which pins
 * lead anywhere. A clock's edge and the subtler habits of a flip-flop are rivals only where the name leaves them open.
 */
export function rivalsOf(own: CellTemplate, isUsed: (pin: number) => boolean): CellTemplate[] {
  const { name, pins } = own.type;
  const cell: UnknownCell = { name, pins: pins.map((pin) => ({ ...pin, width: 1 })) };
  const isGate = own.type.kind === 'combinational';
  const readings = readingsOf(cell)
    .filter((reading) => !isBlackBox(reading) && (isGate || reading.stretch === 0))
    .map(({ value }) => templateOf(cell, value));
  const clocks = own.states.map(({ clock, isLatch }) => (isLatch ? NONE : nodeOf(clock)));
  const altered = pins.flatMap(({ direction }, pin) => {
    if (!isUsed(pin) || (own.readerNode[pin] !== NONE && clocks.includes(own.readerNode[pin]))) return [];
    if (direction !== 'input') return withOutputInverted(own, pin);
    const replacements = [invert(sourceOf(pin)), ...(isGate ? [FALSE, TRUE] : [])];
    return replacements.map((literal) => withInput(own, pin, literal));
  });
  return distinct([own, ...altered, ...readings], (template) => template).slice(1);
}

function withInput(own: CellTemplate, pin: number, replacement: number): CellTemplate {
  const source = nodeOf(sourceOf(pin));
  const logic = own.logic.map((literal, at) =>
    nodeOf(literal) === source && at >= 3 * (source + 1) ? replacement ^ (literal & 1) : literal,
  );
  return { ...own, logic };
}

function withOutputInverted(own: CellTemplate, pin: number): CellTemplate {
  const logic = own.logic.slice();
  for (const slot of [LOW, HIGH]) logic[3 * own.outputNode[pin] + slot] ^= 1;
  return { ...own, logic };
}

/** Of a gate, by output pin, as in `CellPin.truthTable`. */
export function truthTableOf({ type, logic, outputNode }: CellTemplate, output: number): Uint8Array {
  const inputs = type.pins.flatMap(({ direction }, pin) => (direction === 'input' ? sourceOf(pin) : []));
  return tableOf(logic, inputs, literalOf(outputNode[output]));
}
