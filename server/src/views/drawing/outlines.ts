/** The outlines of the gate symbols, as SVG paths. */
import type { ConeNode } from '../../protocol/cone.ts';
import { type Box, FIRST_LEVEL_WIDTH, type Figure } from './geometry.ts';

export interface Outline {
  /** Filled, and drawn over the wires that run beneath it. */
  readonly solid: string;
  /** Strokes drawn beneath `solid`. */
  readonly under?: string;
  /** Strokes drawn on top. */
  readonly over?: string;
}

function and({ x, y, width, height }: Box): string {
  const radius = Math.min(height / 2, 0.6 * width);
  return `M${x} ${y}h${width - radius}a${radius} ${height / 2} 0 0 1 0 ${height}H${x}Z`;
}

const orBack = ({ x, y, width, height }: Box): string =>
  `M${x} ${y + height}q${0.35 * width} ${-height / 2} 0 ${-height}`;

function or(box: Box): string {
  const { x, y, width, height } = box;
  const shoulder = x + 0.7 * width;
  return `${orBack(box)}Q${shoulder} ${y} ${x + width} ${y + height / 2}Q${shoulder} ${y + height} ${x} ${y + height}Z`;
}

const rectangle = ({ x, y, width, height }: Box): string => `M${x} ${y}h${width}v${height}H${x}Z`;

function twoLevel(groups: readonly number[], isAndFirst: boolean, { body, inputY }: Figure): Outline {
  const [first, second] = isAndFirst ? [and, or] : [or, and];
  const middle = body.y + body.height / 2;
  const last = {
    x: body.x + FIRST_LEVEL_WIDTH,
    width: body.width - FIRST_LEVEL_WIDTH,
    height: 10 * groups.length + 6,
  };
  const solids = [second({ ...last, y: middle - last.height / 2 })];
  const wires: string[] = [];
  let row = 0;
  for (const [index, size] of groups.entries()) {
    const [top, bottom] = [inputY[row], inputY[row + size - 1]];
    row += size;
    if (size > 1) solids.push(first({ x: body.x, y: top - 6, width: 19, height: bottom - top + 12 }));
    const entry = middle + 10 * (index - (groups.length - 1) / 2);
    wires.push(`M${body.x + 6} ${(top + bottom) / 2}H${last.x - 4}V${entry}h12`);
  }
  return { solid: solids.join(''), under: wires.join('') };
}

function gate({ symbol }: ConeNode, figure: Figure): Outline {
  const { body, inputY } = figure;
  const { x, y, width, height } = body;
  switch (symbol?.shape) {
    case 'and':
      return { solid: and(body) };
    case 'or':
      return { solid: or(body) };
    case 'xor': {
      const front = { ...body, x: x + 5, width: width - 5 };
      return { solid: or(front), over: orBack({ ...front, x }) };
    }
    case 'buffer':
      return { solid: `M${x} ${y}l${width} ${height / 2}L${x} ${y + height}Z` };
    case 'mux': {
      // The select input runs beneath the body and turns up into it.
      const bottom = inputY[2] - 6;
      return {
        solid: `M${x} ${y}l${width} 9V${Math.max(bottom - 5, y + 28)}L${x} ${bottom + 2}Z`,
        under: `M${x} ${inputY[2]}h${width / 2}v-10`,
      };
    }
    case 'and-or':
    case 'or-and':
      return twoLevel(symbol.groups ?? [], symbol.shape === 'and-or', figure);
    default:
      return { solid: rectangle(body) };
  }
}

export function outlineOf(node: ConeNode, figure: Figure): Outline {
  const { body, inputY } = figure;
  const { x, y, width, height } = body;
  switch (node.kind) {
    case 'launch':
    case 'capture':
      return { solid: rectangle(body), over: `M${x} ${y + height - 12}l6 4l-6 4` };
    case 'input':
    case 'output':
      return { solid: `M${x} ${y + 3}h${width - 7}l7 ${height / 2 - 3}l-7 ${height / 2 - 3}H${x}Z` };
    case 'bridge':
      return { solid: '', over: `M${x} ${inputY[0]}h${width / 2}l6 2l-12 4l12 4l-12 4l6 2H${x}` };
    default:
      return gate(node, figure);
  }
}
