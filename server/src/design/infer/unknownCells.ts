/** Finds the cells of a design that nothing defines, with the pins that the netlist connects. */

import { inNaturalOrder } from '../../formats/naturalOrder.ts';
import { type Expression, type Module, POSITIONAL } from '../../formats/netlist.ts';
import { ProblemList } from '../../formats/problems.ts';
import type { Outcome } from '../../protocol/problem.ts';
import { flattenDesign } from '../buildCircuit.ts';
import { powerLevelOf } from '../cells/definition.ts';
import { isPhysicalOnly } from '../cells/physical.ts';
import { type CellLibrary, isPrimitive } from '../elaborate/cellLibrary.ts';
import type { FlatNetlist } from '../elaborate/flatNetlist.ts';
import { lengthOf } from '../elaborate/moduleScope.ts';
import { type DesignSources, modulesUnder } from '../readSources.ts';
import { withDirections } from './directions.ts';
import { positionalPin, USUAL_OUTPUT } from './pinNames.ts';
import type { UnknownCell, UnknownPin } from './reading.ts';
import { libraryOf } from './writeLiberty.ts';

export interface IncompleteDesign {
  /** The unknown cells are in it as black boxes, with their pins in the order of `cells`. */
  readonly flat: FlatNetlist;
  readonly cells: readonly UnknownCell[];
}

/** The problems are the errors that no inference would mend. */
export function findUnknownCells(sources: DesignSources): Outcome<IncompleteDesign | undefined> {
  const problems = new ProblemList();
  let found: UnknownCell[] = [];
  const flat = flattenDesign(sources, problems, (library, top) => {
    found = gather(library, top);
    library.addLiberty(libraryOf(found.map((cell) => ({ cell, behaviour: { outputs: {} } }))));
  });
  return {
    value: flat && { flat, cells: withDirections(flat, found) },
    problems: problems.list().filter(({ severity }) => severity === 'error'),
  };
}

/** A pin whose direction no declaration gives is `inout` for now. */
function gather(library: CellLibrary, top: Module): UnknownCell[] {
  const { names } = library;
  const pinsByType = new Map<number, Map<string, UnknownPin> | undefined>();
  for (const module of modulesUnder(top, library)) {
    const { instances, connections } = module;
    for (let instance = 0; instance < instances.type.length; instance++) {
      const type = instances.type.data[instance];
      if (!pinsByType.has(type)) pinsByType.set(type, isUnknown(library, type) ? new Map() : undefined);
      const pins = pinsByType.get(type);
      if (!pins || declarationOf(library, type)) continue;
      const first = instances.firstConnection.data[instance];
      for (let connection = first; connection < module.connectionsEnd(instance); connection++) {
        const port = connections.port.data[connection];
        const name = port === POSITIONAL ? positionalPin(connection - first) : names.text(port);
        const value = module.connectionValue(connection);
        if (value === undefined && port !== POSITIONAL && !USUAL_OUTPUT.test(name)) continue;
        const bits = value === undefined ? 1 : widthOf(module, value);
        const width = Math.ceil(bits / lengthOf(module.arrays.get(instance)));
        if (width > (pins.get(name)?.width ?? 0)) pins.set(name, { name, width, direction: 'inout' });
      }
    }
  }
  return [...pinsByType].flatMap(([type, used]) => {
    if (!used) return [];
    const declaration = declarationOf(library, type);
    const all = declaration
      ? declaredPins(library, declaration)
      : [...used.values()].sort((a, b) => inNaturalOrder(a.name, b.name));
    const pins = all.filter(({ name }) => powerLevelOf(name) === undefined);
    const name = names.text(type);
    const isQuotable = ![name, ...pins.map((pin) => pin.name)].some((text) => /["\\]/.test(text));
    return isQuotable && !isPhysicalOnly(name, pins.length) ? [{ name, pins }] : [];
  });
}

const declarationOf = ({ designModules, models }: CellLibrary, type: number): Module | undefined =>
  [designModules.get(type), models.get(type)].find(
    (module) => module && !module.unread.some(({ isInPorts }) => isInPorts),
  );

/** A stub declares a cell and no more, and so in effect does a library's model that cannot be read. */
function isUnknown(library: CellLibrary, type: number): boolean {
  if (library.hasLiberty(type) || library.isOpaque(type)) return false;
  const modules = [library.designModules.get(type), library.models.get(type)].filter((module) => !!module);
  if (modules.length === 0) return !isPrimitive(library.names.text(type));
  const hasOutputs = [...modules[0].directions.values()].some(({ direction }) => direction !== 'input');
  return hasOutputs && modules.every((module) => module.isEmpty || module.unread.length > 0);
}

function declaredPins({ names }: CellLibrary, { ports, directions, ranges }: Module): UnknownPin[] {
  return ports
    .filter(({ name }) => name !== POSITIONAL)
    .map(({ name }) => ({
      name: names.text(name),
      width: lengthOf(ranges.get(name)),
      direction: directions.get(name)?.direction ?? 'inout',
    }));
}

function widthOf(module: Module, value: Expression): number {
  if (typeof value === 'number') return lengthOf(module.ranges.get(value));
  if (value.kind === 'select') return lengthOf([value.left, value.right]);
  if (value.kind === 'constant') return value.isSized ? value.bits.length : 1;
  if (value.kind === 'operation') return value.operator === '~' ? widthOf(module, value.operands[0]) : 1;
  return value.repeat * value.parts.reduce<number>((sum, part) => sum + widthOf(module, part), 0);
}
