/** A small memory, declared in the project file, as flip-flops and multiplexers. */
import { LIMITS } from '../../formats/limits.ts';
import { InputError } from '../../formats/problems.ts';
import type { Location } from '../../protocol/problem.ts';
import { invert } from '../logic.ts';
import { CellDefinition, type DefinedPin } from './definition.ts';

export interface MemoryPorts {
  readonly cell: string;
  readonly clock: string;
  /** A leading `!` makes it active low. */
  readonly writeEnable: string;
  readonly writeAddress: string;
  readonly writeData: string;
  readonly readAddress: string;
  readonly readData: string;
  readonly registeredRead?: boolean;
}

/** `shell` gives the pins; whatever it does is ignored. */
export function memoryCell(shell: CellDefinition, ports: MemoryPorts, location: Location): CellDefinition {
  const cell = new CellDefinition(shell.name, shell.location);
  const { graph } = cell;
  cell.kind = 'memory';
  for (const { name, direction } of shell.pins) cell.addPin(name, direction);
  cell.ports.clear();
  for (const [port, pins] of shell.ports) cell.ports.set(port, pins);
  const pinsOf = (port: string): DefinedPin[] => {
    const pins = cell.ports.get(port);
    if (!pins?.length)
      throw new InputError(
        location,
        `Memory "${cell.name}" has no port "${port}". Correct "memories" in the project file.`,
      );
    return pins.map((pin) => cell.pins[pin]);
  };
  const sourcesOf = (port: string): number[] => pinsOf(port).map((pin) => pin.source);

  const [clock] = sourcesOf(ports.clock);
  const [enable] = sourcesOf(ports.writeEnable.replace(/^!/, ''));
  const [writeAddress, readAddress, data] = [ports.writeAddress, ports.readAddress, ports.writeData].map(
    sourcesOf,
  );
  const outputs = pinsOf(ports.readData);
  if (
    2 ** writeAddress.length * data.length > LIMITS.memoryBits ||
    readAddress.length !== writeAddress.length ||
    outputs.length !== data.length
  ) {
    throw new InputError(
      location,
      `Memory "${cell.name}" must read and write words of one size, and hold at most ${LIMITS.memoryBits} bits. Leave it out of "memories" to treat it as X.`,
    );
  }

  const placesOf = (sources: readonly number[]): number[] =>
    sources.map((source) => cell.pins.findIndex((pin) => pin.source === source));
  cell.memory = {
    writeEnable: placesOf([enable])[0],
    isEnableLow: ports.writeEnable.startsWith('!'),
    writeAddress: placesOf(writeAddress),
    writeData: placesOf(data),
    readAddress: placesOf(readAddress),
    isReadRegistered: ports.registeredRead ?? false,
  };

  let written = [cell.memory.isEnableLow ? invert(enable) : enable];
  for (const bit of writeAddress)
    written = written.flatMap((select) => [graph.and(select, invert(bit)), graph.and(select, bit)]);
  outputs.forEach((output, column) => {
    let words = written.map((select) => {
      const state = cell.addState();
      return Object.assign(state, { clock, data: graph.fold(select, state.source, data[column]) }).source;
    });
    for (const bit of readAddress.toReversed()) {
      const pairs = words;
      words = Array.from({ length: pairs.length / 2 }, (_, pair) =>
        graph.fold(bit, pairs[2 * pair], pairs[2 * pair + 1]),
      );
    }
    output.value = ports.registeredRead
      ? Object.assign(cell.addState(), { clock, data: words[0] }).source
      : words[0];
  });
  return cell;
}
