/** Connects the pattern file's signals to the netlist's ports. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import type { Outcome, Problem } from '../../protocol/problem.ts';
import type { TesterProgram } from '../program.ts';

/** Each tester channel, with the ports that a compactor outside the netlist XORs into it. */
export type Compactor = Readonly<Record<string, readonly string[]>>;

export interface Wiring {
  /** By signal: the circuit's port, or NONE. */
  readonly portOfSignal: Int32Array;
  /** By signal: the circuit nodes whose XOR the tester reads there. */
  readonly readNodes: readonly (readonly number[])[];
  /** The enable nodes of the bidirectional ports that the tester never drives. */
  readonly neverDriven: readonly number[];
}

/** STIL has one signal to a name, so an output that is named like an input may go by this one. */
export const outputSideOf = (name: string): string => `${name}$output`;

const NAMES_SHOWN = 5;

function listed(names: readonly string[]): string {
  const shown = names.slice(0, NAMES_SHOWN).map((name) => `"${name}"`);
  return shown.join(', ') + (names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : '');
}

export function wireSignals(circuit: Circuit, program: TesterProgram, compactor: Compactor): Outcome<Wiring> {
  const { ports } = circuit;
  const exact = new Map(ports.map((port, index) => [port.name, index]));
  // A .bench netlist may list one name as an input and as an output.
  const outputs = new Map(
    ports.flatMap((port, index) => (port.readNode === NONE ? [] : [[port.name, index]])),
  );
  const inputs = new Map(
    ports.flatMap((port, index) => (port.driveNode === NONE ? [] : [[port.name, index]])),
  );
  for (const [name, port] of [...outputs]) if (inputs.has(name)) outputs.set(outputSideOf(name), port);
  const portOfSignal = Int32Array.from(program.signals, ({ name, direction }) => {
    return (direction === 'output' ? outputs : inputs).get(name) ?? exact.get(name) ?? NONE;
  });

  const problems: Problem[] = [];
  const top = circuit.scopes[0].module;
  const readNodes = program.signals.map(({ name, file, line }, signal) => {
    if (!Object.hasOwn(compactor, name)) {
      const node = ports[portOfSignal[signal]]?.readNode ?? NONE;
      return node === NONE ? [] : [node];
    }
    const strangers = compactor[name].filter((port) => !outputs.has(port));
    if (strangers.length > 0) {
      const message = `The compactor feeds "${name}" from ${listed(strangers)}, but ${top} has no such output. Correct "compactor" in the project file.`;
      problems.push({ file, line, severity: 'error', message });
      return [];
    }
    return compactor[name].map((port) => ports[outputs.get(port) as number].readNode);
  });

  const unmatched = program.signals.filter(
    ({ name }, signal) => portOfSignal[signal] === NONE && !Object.hasOwn(compactor, name),
  );
  if (unmatched.length > 0) {
    const { file, line } = unmatched[0];
    const names = listed(unmatched.map(({ name }) => name));
    const isOtherDesign = 2 * unmatched.length > program.signals.length;
    const advice = isOtherDesign
      ? 'These patterns seem to be for another design: check "netlist", "top" and "patterns" in the project file.'
      : 'Their values are ignored.';
    const message = `Module ${top} has no port for the signals ${names}. ${advice}`;
    problems.push({ file, line, severity: isOtherDesign ? 'error' : 'warning', message });
  }
  const neverDriven = ports.flatMap(({ enableNode }, port) =>
    enableNode === NONE || isEverDriven(program, portOfSignal.indexOf(port)) ? [] : [enableNode],
  );
  return { value: { portOfSignal, readNodes, neverDriven }, problems };
}

function isEverDriven({ tables, steps }: TesterProgram, signal: number): boolean {
  if (signal === NONE) return false;
  const drives = tables.map(({ waveforms }) =>
    waveforms[signal].map((waveform) => waveform?.drives.some(({ level }) => level !== 'Z')),
  );
  return steps.some(({ table, characters, streams }) => {
    const stream = streams.find((each) => each.signal === signal);
    return (stream?.characters ?? [characters[signal]]).some((character) => drives[table][character]);
  });
}
