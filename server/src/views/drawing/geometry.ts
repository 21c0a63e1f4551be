/** The size of each node and the places of its pins, in pixels from the node's top left corner. */
import type { ConeNode, ConePin, Suspicion } from '../../protocol/cone.ts';

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Figure {
  readonly width: number;
  readonly height: number;
  readonly body: Box;
  readonly inputY: readonly number[];
  readonly outputY: readonly number[];
}

export const FONT_SIZE = 10;
export const LINE_HEIGHT = 12;
export const PILL_WIDTH = 26;
export const MARK_WIDTH = 16;
export const BUBBLE_RADIUS = 3;
/** The width of the first-level gates of an AND-OR, with the wires that leave them. */
export const FIRST_LEVEL_WIDTH = 28;

const PITCH = 16;
const LEAD_IN = 20;
const LEAD_OUT = 2 * BUBBLE_RADIUS + PILL_WIDTH + 4;
const ARRIVAL_WIDTH = 22;
const GATE_NAME_LENGTH = 15;
const END_NAME_LENGTH = 24;

/** Of the monospaced font that all labels use. */
export const textWidth = (text: string, size = FONT_SIZE): number => Math.ceil(0.61 * size * text.length);

/** Hierarchical names differ at their ends, so levels are dropped from the front. */
export function shorten(name: string, length: number): string {
  if (name.length <= length) return name;
  const tail = name.slice(1 - length);
  return `…${tail.slice(Math.max(0, tail.indexOf('/')))}`;
}

export const isEndNode = ({ kind }: ConeNode): boolean => kind === 'capture' || kind === 'output';

/** The behaviour that is being simulated on the node or one of its pins. */
export function simulatedSuspicion(node: ConeNode): Suspicion | undefined {
  return [node, ...node.inputs, ...node.outputs].find(({ suspect }) => suspect?.role === 'simulated')
    ?.suspect;
}

export function labelsOf(node: ConeNode): { name: string; caption: string; behaviour: string } {
  const length = isEndNode(node) || simulatedSuspicion(node) ? END_NAME_LENGTH : GATE_NAME_LENGTH;
  const behaviour = simulatedSuspicion(node)?.behaviour ?? '';
  return {
    name: shorten(node.name, length),
    caption: node.kind === 'fold' ? node.caption : shorten(node.observation?.place ?? node.caption, length),
    behaviour:
      behaviour.length > END_NAME_LENGTH + 4 ? `${behaviour.slice(0, END_NAME_LENGTH + 3)}…` : behaviour,
  };
}

function bodyWidth(node: ConeNode): number {
  const longest = (pins: readonly ConePin[]): number =>
    Math.max(0, ...pins.map(({ name }) => textWidth(name, FONT_SIZE - 1)));
  const shape = node.symbol?.shape ?? 'box';
  if (node.kind === 'input' || node.kind === 'output') return 24;
  if (shape === 'box') return Math.max(30, longest(node.inputs) + longest(node.outputs) + 14);
  if (shape === 'buffer' || shape === 'mux') return 22;
  return node.symbol?.groups ? FIRST_LEVEL_WIDTH + 26 : 32;
}

/** A timed cone has room for an arrival time on each output. */
export function figureOf(node: ConeNode, isTimed: boolean): Figure {
  const { name, caption, behaviour } = labelsOf(node);
  if (node.kind === 'fold') return foldFigure(node);
  const extraFor = (pins: readonly ConePin[]): number =>
    Math.max(0, ...pins.map((pin) => (pin.suspect ? MARK_WIDTH : 0) + (pin.faulty ? PILL_WIDTH : 0)));
  const isFlipFlop = node.kind === 'launch' || node.kind === 'capture';
  const rows = Math.max(node.inputs.length, node.outputs.length) + (isFlipFlop ? 1 : 0);
  const body = {
    x: node.inputs.length > 0 ? LEAD_IN + extraFor(node.inputs) : 0,
    y: isEndNode(node) ? 0 : LINE_HEIGHT + (isFlipFlop ? 7 : 2),
    width: bodyWidth(node),
    height: Math.max(22, rows * PITCH),
  };
  if (isEndNode(node)) body.y = Math.max(0, (3 * LINE_HEIGHT - body.height) / 2);
  const spread = (count: number): number[] =>
    Array.from(
      { length: count },
      (_, row) => body.y + body.height / 2 + PITCH * (row - (count - (isFlipFlop ? 0 : 1)) / 2),
    );
  const pins = { inputY: spread(node.inputs.length), outputY: spread(node.outputs.length) };
  const footer = behaviour ? LINE_HEIGHT + 1 : 0;
  const labels = Math.max(textWidth(name), textWidth(caption), textWidth(behaviour));
  if (isEndNode(node)) {
    const width = body.x + body.width + 8 + Math.max(labels, textWidth(outcomeText(node)));
    return { width, height: 2 * body.y + body.height + footer, body, ...pins };
  }
  // Labels are centred on the body, so a long one pushes it to the right.
  body.x = Math.max(body.x, (labels - body.width) / 2);
  const leadOut = Math.max(
    node.outputs.length > 0 ? LEAD_OUT + extraFor(node.outputs) + (isTimed ? ARRIVAL_WIDTH : 0) : 0,
    (labels - body.width) / 2,
  );
  return {
    width: body.x + body.width + leadOut,
    height: body.y + body.height + LINE_HEIGHT + 2 + footer,
    body,
    ...pins,
  };
}

/** The layout places a fold's pins. */
function foldFigure({ name, caption, inputs, outputs }: ConeNode): Figure {
  const width = Math.max(72, textWidth(name) + 24, textWidth(caption) + 16);
  const height = Math.max(64, PITCH * (Math.min(Math.max(inputs.length, outputs.length), 12) + 1));
  return { width, height, body: { x: 0, y: 0, width, height }, inputY: [], outputY: [] };
}

export function outcomeText({ observation }: ConeNode): string {
  if (!observation) return 'not scanned';
  if (observation.outcome === 'unknown') return observation.isWrong ? 'wrong, not observed' : 'not observed';
  if (observation.outcome === 'failed') return observation.isWrong ? 'fails' : 'fails, unexplained';
  return observation.isWrong ? 'wrong, yet passes' : 'passes';
}
