/** Makes a cell of a Verilog model or a user-defined primitive. Power pins are taken to be on. */
import type { Module } from '../../formats/netlist.ts';
import { InputError, type ProblemList, quoted } from '../../formats/problems.ts';
import { CellDefinition, powerLevelOf } from '../cells/definition.ts';
import {
  combinationalTable,
  MAX_TABLE_INPUTS,
  nextStateOfUdp,
  sequentialTable,
} from '../cells/stateTables.ts';
import { FALSE, isSource, nodeOf, UNKNOWN } from '../logic.ts';
import { assemble } from './assemble.ts';
import type { CellLibrary } from './cellLibrary.ts';
import { flatten } from './flatten.ts';
import { cutLoops } from './loops.ts';

export function cellFromTable(module: Module, library: CellLibrary): CellDefinition {
  const { names } = library;
  const rows = module.table ?? [];
  library.refuseUnread(module);
  if (module.ports.length > MAX_TABLE_INPUTS + 1 || module.ports.length < 2) {
    throw new InputError(module.location, `A primitive must have 1 to ${MAX_TABLE_INPUTS} inputs.`);
  }
  const cell = new CellDefinition(names.text(module.name), module.location);
  const [output, ...inputs] = module.ports.map(({ name }, index) =>
    cell.addPin(names.text(Math.max(0, name)), index === 0 ? 'output' : 'input'),
  );
  const sources = inputs.map((pin) => pin.source);
  if (rows.some((row) => row.state !== undefined)) {
    const state = cell.addState();
    sequentialTable(cell, sources, nextStateOfUdp(rows), state);
    output.value = state.source;
  } else output.value = combinationalTable(cell, sources, rows);
  return cell;
}

export function cellFromModule(module: Module, library: CellLibrary, problems: ProblemList): CellDefinition {
  const flat = flatten(module, library, problems, true);
  const { circuit, drives } = assemble(flat);
  cutLoops(circuit, problems);
  const { logic, nets, ports, states } = circuit;
  const cell = new CellDefinition(library.names.text(module.name), module.location);
  const moved = new Map([FALSE, UNKNOWN].map((constant) => [nodeOf(constant), constant]));

  const pins = ports.map(({ name, direction, net }, index) => {
    const power = direction === 'output' ? undefined : powerLevelOf(name);
    const pin = power === undefined ? cell.addPin(name, direction, flat.ports[index].bus) : undefined;
    if (!pin) cell.ports.set(name, []);
    if (direction !== 'output') moved.set(nets.node[net], pin?.source ?? (power as number));
    return pin;
  });
  const defined = Array.from(states.node, (node) => {
    const state = cell.addState();
    moved.set(node, state.source);
    return state;
  });

  const move = (literal: number): number => {
    const pending = [nodeOf(literal)];
    while (pending.length > 0) {
      const node = pending[pending.length - 1];
      const inputs = [...logic.subarray(3 * node, 3 * node + 3)];
      const missing =
        moved.has(node) || isSource(logic, node)
          ? []
          : inputs.map(nodeOf).filter((input) => !moved.has(input));
      pending.push(...missing);
      if (missing.length > 0) continue;
      const [select, low, high] = inputs.map((input) => (moved.get(nodeOf(input)) ?? UNKNOWN) ^ (input & 1));
      if (!moved.has(node)) moved.set(node, cell.graph.fold(select, low, high));
      pending.pop();
    }
    return (moved.get(nodeOf(literal)) as number) ^ (literal & 1);
  };
  defined.forEach((state, index) => {
    state.isLatch = states.isLatch[index] === 1;
    for (const control of ['clock', 'data', 'clear', 'preset'] as const)
      state[control] = move(states[control][index]);
  });
  pins.forEach((pin, index) => {
    if (!pin || pin.direction === 'input') return;
    const { net } = ports[index];
    const twin = ports.find(
      (port, other) => other !== index && port.net === net && port.direction !== 'output',
    );
    if (twin && pin.direction === 'inout') {
      const message = `Cell ${quoted(cell.name)} joins its pins ${pin.name} and ${twin.name}, but no signal is passed between them. List the file under "netlist" to have them joined.`;
      problems.report('warning', module.location, message, 'joined pins');
    }
    // An output that is joined to a pad reads the pad, whoever drives it.
    const drive = pin.direction === 'inout' ? (drives.get(net) ?? {}) : twin ? undefined : drives.get(net);
    pin.value = move(drive ? (drive.strong?.value ?? UNKNOWN) : nets.node[net] << 1);
    if (drive) pin.enable = move(drive.strong?.enable ?? FALSE);
    if (drive?.weak) pin.weak = { enable: move(drive.weak.enable), value: move(drive.weak.value) };
  });
  if (module.isEmpty && cell.pins.some((pin) => pin.direction === 'output')) cell.kind = 'black-box';
  return cell;
}
