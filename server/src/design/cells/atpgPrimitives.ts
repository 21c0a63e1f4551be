/** TetraMAX's built-in primitives, in either letter case. The output comes last. Tessent's are mapped onto them. */
import { InputError } from '../../formats/problems.ts';
import type { Location } from '../../protocol/problem.ts';
import { FALSE, invert, TRUE, UNKNOWN } from '../logic.ts';
import { CellDefinition } from './definition.ts';
import { gateFunction } from './primitives.ts';

const TIES: Readonly<Record<string, number>> = { _tie0: FALSE, _tie1: TRUE, _tiex: UNKNOWN, _tiez: UNKNOWN };
const FIXED_INPUTS: Readonly<Record<string, readonly string[]>> = {
  _buf: ['A'],
  _inv: ['A'],
  _mux: ['S', 'A', 'B'],
  _tsd: ['EN', 'A'],
  _dff: ['PRE', 'CLR', 'CK', 'D'],
};

export const isAtpgPrimitive = (type: string): boolean =>
  /^_(tie[01xz]|buf|inv|mux|tsd|dff|dlat|n?and|n?or|xn?or)$/i.test(type);

function inputNames(type: string, count: number): readonly string[] {
  if (Object.hasOwn(TIES, type)) return [];
  if (type !== '_dlat')
    return FIXED_INPUTS[type] ?? Array.from({ length: Math.max(1, count) }, (_, index) => `A${index + 1}`);
  const ports = Array.from({ length: Math.max(1, (count - 2) >> 1) }, (_, port) => port + 1);
  return ['PRE', 'CLR', ...ports.flatMap((port) => [`CK${port}`, `D${port}`])];
}

export function atpgPrimitiveCell(written: string, terminals: number, use: Location): CellDefinition {
  const type = written.toLowerCase();
  const names = inputNames(type, terminals - 1);
  if (names.length !== terminals - 1) {
    const limit = type === '_dff' ? ' A flip-flop with several clocks is not supported.' : '';
    const order = [...names, 'output'].join(', ');
    throw new InputError(use, `${written} takes (${order}), but has ${terminals} connections here.${limit}`);
  }
  const cell = new CellDefinition(type);
  const inputs = names.map((name) => cell.addPin(name, 'input').source);
  const output = cell.addPin('Y', 'output');
  if (Object.hasOwn(TIES, type))
    Object.assign(output, { value: TIES[type] }, type === '_tiez' && { enable: FALSE });
  else if (type === '_buf' || type === '_inv') output.value = inputs[0] ^ Number(type === '_inv');
  else if (type === '_mux') output.value = cell.graph.fold(inputs[0], inputs[1], inputs[2]);
  else if (type === '_tsd') Object.assign(output, { enable: inputs[0], value: inputs[1] });
  else if (type === '_dff' || type === '_dlat') output.value = addStorage(cell, type === '_dlat', inputs);
  else output.value = gateFunction(cell.graph, type.slice(1), inputs);
  return cell;
}

/** Set together with reset gives X, and so do two open ports of a latch that disagree. */
function addStorage(cell: CellDefinition, isLatch: boolean, inputs: readonly number[]): number {
  const { graph } = cell;
  const [preset, reset, ...ports] = inputs;
  let port = { enable: ports[0], value: ports[1] };
  for (let at = 2; at < ports.length; at += 2)
    port = graph.together(port, { enable: ports[at], value: ports[at + 1] });
  const clear = graph.and(reset, graph.or(invert(preset), UNKNOWN));
  return Object.assign(cell.addState(), { isLatch, clock: port.enable, data: port.value, clear, preset })
    .source;
}
