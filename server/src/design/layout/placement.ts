/** Where each cell and its pins lie: by the LEF's macros where it has them, and otherwise by the gaps in the placement. */
import { type Def, ORIENTATIONS, type Point } from '../../formats/layout/def.ts';
import type { Lef, LefMacro } from '../../formats/layout/lef.ts';
import { listed, type ProblemList, plural } from '../../formats/problems.ts';
import { type Circuit, NONE } from '../circuit.ts';
import { cellPinOf } from '../lookup.ts';
import { usualStep } from './layerStack.ts';
import { type Box, boxOf, type Geometry, type Placement } from './layout.ts';

/** A rectangle of a pin, on the die. */
export interface PinShape {
  readonly layer: string;
  readonly box: Box;
}

const isOnItsSide = (orientation: number): boolean => /[EW]/.test(ORIENTATIONS[orientation]);

/** `instanceOf` is by component. */
export function place(
  def: Def,
  circuit: Circuit,
  instanceOf: Int32Array,
  lef: Lef | undefined,
  problems: ProblemList,
): Placement {
  const { component, cell, x, y, orientation } = def.placed;
  const rowHeight = usualStep(def.rowY) || usualStep(new Set(y.toArray())) || def.unitsPerMicron;
  const widths = leastRoom(def);
  const { count } = circuit.instances;
  const column = (): Int32Array => new Int32Array(count);
  const macros: (LefMacro | undefined)[] = [];
  const placement = {
    x: column(),
    y: column(),
    width: column(),
    height: column(),
    orientation: new Uint8Array(count),
    macro: column(),
    macros,
  };
  const missing = new Set<string>();
  for (let index = 0; index < component.length; index++) {
    const instance = instanceOf[component.data[index]];
    if (instance === NONE) continue;
    const type = cell.data[index];
    macros[type] ??= lef?.macros.get(def.words.text(type));
    const size = macros[type]?.size.map((microns) => Math.round(microns * def.unitsPerMicron));
    if (!size && lef?.macros.size) missing.add(def.words.text(type));
    if (isOnItsSide(orientation.data[index])) size?.reverse();
    placement.x[instance] = x.data[index];
    placement.y[instance] = y.data[index];
    placement.width[instance] = size?.[0] ?? widths.get(type) ?? rowHeight;
    placement.height[instance] = size?.[1] ?? rowHeight;
    placement.orientation[instance] = orientation.data[index];
    placement.macro[instance] = type;
  }
  if (missing.size > 0) {
    const message = `"lef" has no outline for ${plural(missing.size, 'cell type')}, whose sizes are guessed from the placement: ${listed([...missing])}.`;
    problems.report('warning', { file: def.file, line: 1 }, message);
  }
  return placement;
}

/** By cell type. Cells do not overlap, so a type is no wider than the least room that any instance has in its row. */
function leastRoom({ placed }: Def): Map<number, number> {
  const [cell, x, y] = [placed.cell, placed.x, placed.y].map((column) => column.toArray());
  const order = cell.map((_, index) => index).sort((a, b) => y[a] - y[b] || x[a] - x[b]);
  const widths = new Map<number, number>();
  for (let at = 1; at < order.length; at++) {
    const [left, right] = [order[at - 1], order[at]];
    if (y[left] === y[right] && x[right] > x[left])
      widths.set(
        cell[left],
        Math.min(x[right] - x[left], widths.get(cell[left]) ?? Number.POSITIVE_INFINITY),
      );
  }
  return widths;
}

/** From a macro's own corner to that of its place. DEF turns it first, and then mirrors it left to right. */
function orient([x, y]: Point, [width, height]: Point, orientation: number): Point {
  const turned: Point[] = [
    [x, y],
    [height - y, x],
    [width - x, height - y],
    [y, width - x],
  ];
  const [along, up] = turned[orientation % 4];
  return orientation < 4 ? [along, up] : [(isOnItsSide(orientation) ? height : width) - along, up];
}

/** None without the cell's macro. */
export function pinShapes(
  { placement, unitsPerMicron }: Geometry,
  circuit: Circuit,
  pin: number,
): PinShape[] {
  const instance = circuit.pins.instance[pin];
  const macro = placement.width[instance] > 0 ? placement.macros[placement.macro[instance]] : undefined;
  if (!macro) return [];
  const onDie = (point: Point): Point => {
    const [x, y] = orient(point, macro.size, placement.orientation[instance]);
    return [
      placement.x[instance] + Math.round(x * unitsPerMicron),
      placement.y[instance] + Math.round(y * unitsPerMicron),
    ];
  };
  return (macro.pins.get(cellPinOf(circuit, pin).name) ?? []).map(({ layer, from, to }) => ({
    layer,
    box: boxOf({ from: onDie(from), to: onDie(to) }),
  }));
}
