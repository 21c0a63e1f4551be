/** Finds the design in a trace, and which of its nets each variable shows. */
import { type Circuit, NONE, type Port } from '../../design/circuit.ts';
import { findNet } from '../../design/lookup.ts';
import { InputError, type ProblemList, quoted } from '../../formats/problems.ts';
import { didYouMean } from '../../formats/suggest.ts';
import type { VcdHeader, VcdVariable } from '../../formats/vcd/header.ts';
import { guessClock, inputPorts } from './structure.ts';

export interface TraceOptions {
  /** The design's instance in the trace, such as `tb.dut`. */
  readonly scope?: string;
  readonly clock?: string;
  /** Levels for inputs that the trace lacks, as PIN=0 or PIN=1. */
  readonly tie?: readonly string[];
  readonly allowMismatches?: boolean;
}

export interface TraceBinding {
  readonly clock: Port;
  /** By code: pairs of a bit, counted from the value's last, and the net that it shows. */
  readonly netsOfCode: readonly (readonly number[])[];
  /** The inputs that the trace lacks. */
  readonly tied: readonly { readonly port: Port; readonly level: number }[];
}

const NAMES_SHOWN = 5;

function listed(ports: readonly Port[]): string {
  const shown = ports.slice(0, NAMES_SHOWN).map(({ name }) => quoted(name));
  return shown.join(', ') + (ports.length > NAMES_SHOWN ? ` and ${ports.length - NAMES_SHOWN} more` : '');
}

/** Last bit first. */
function bitNames({ name, width, range }: VcdVariable): string[] {
  if (!range && width === 1) return [name];
  const [first, last] = range ?? [width - 1, 0];
  return Array.from({ length: width }, (_, bit) => `${name}[${last + bit * Math.sign(first - last)}]`);
}

/** Throws InputError. `isWanted` tells the nets whose values will be read. */
export function bindTrace(
  circuit: Circuit,
  header: VcdHeader,
  options: TraceOptions,
  isWanted: (net: number) => boolean,
  problems: ProblemList,
): TraceBinding {
  const scope = findScope(circuit, header, options.scope);
  const netsOfCode: number[][] = Array.from({ length: header.codes }, () => []);
  const isBound = new Uint8Array(circuit.nets.count);
  const outermostFirst = header.variables.toSorted((a, b) => a.scope.length - b.scope.length);
  for (const variable of outermostFirst) {
    if (!scope.every((level, depth) => variable.scope[depth] === level)) continue;
    const path = variable.scope.slice(scope.length);
    for (const [bit, name] of bitNames(variable).entries()) {
      const net = findNet(circuit, [...path, name].join('/'));
      if (net === NONE || isBound[net] || !isWanted(net)) continue;
      isBound[net] = 1;
      netsOfCode[variable.code].push(bit, net);
    }
  }

  const start = { file: header.file, line: 1 };
  const where = `Scope ${quoted(scope.join('.'))} of this trace`;
  const inputs = inputPorts(circuit);
  const levels = tiedLevels(inputs, options.tie ?? [], header.file);
  const missing = inputs.filter((port) => !isBound[port.net]);
  const unexplained = missing.filter((port) => !levels.has(port.name));
  if (2 * unexplained.length > inputs.length) {
    const message = `${where} lacks ${unexplained.length} of the ${inputs.length} inputs of ${circuit.scopes[0].module}: ${listed(unexplained)}. It seems to be of another design, or to leave out the design's ports.`;
    throw new InputError(start, message);
  }
  if (unexplained.length > 0) {
    const message = `${where} lacks the inputs ${listed(unexplained)}, which are taken to be 0. Set them with --tie PIN=LEVEL.`;
    problems.report('warning', start, message);
  }
  const clock = findClock(circuit, options.clock, header.file);
  if (!isBound[clock.net])
    throw new InputError(start, `${where} lacks the clock ${quoted(clock.name)}. Add it to the dump.`);
  return { clock, netsOfCode, tied: missing.map((port) => ({ port, level: levels.get(port.name) ?? 0 })) };
}

/** The scope with the most port names. Of equals, the deepest: a test bench often names its wires after them. */
function findScope(circuit: Circuit, header: VcdHeader, asked: string | undefined): readonly string[] {
  const portNames = new Set(circuit.ports.map(({ name }) => name));
  const scopes = new Map<string, { path: readonly string[]; ports: number }>();
  for (const variable of header.variables) {
    const key = variable.scope.join('.');
    const entry = scopes.get(key) ?? { path: variable.scope, ports: 0 };
    entry.ports += bitNames(variable).filter((name) => portNames.has(name)).length;
    scopes.set(key, entry);
  }
  const start = { file: header.file, line: 1 };
  if (asked !== undefined) {
    const found = scopes.get(asked) ?? scopes.get(asked.replaceAll('/', '.'));
    if (found) return found.path;
    const hint = didYouMean(asked, scopes.keys()) || ' Leave out --scope to have it found.';
    throw new InputError(start, `This trace has no signals in a scope ${quoted(asked)}.${hint}`);
  }
  const [best] = [...scopes.values()].sort((a, b) => b.ports - a.ports || b.path.length - a.path.length);
  if (best?.ports > 0) return best.path;
  const message = `No scope of this trace has any port of ${circuit.scopes[0].module}, such as ${listed(circuit.ports.slice(0, 3))}. It seems to be of another design, or to leave out the design's ports.`;
  throw new InputError(start, message);
}

function findInput(inputs: readonly Port[], name: string, option: string, file: string): Port {
  const port = inputs.find((input) => input.name === name);
  if (port) return port;
  const names = inputs.map((input) => input.name);
  const message = `${option} names ${quoted(name)}, but the design has no such input.${didYouMean(name, names)}`;
  throw new InputError({ file, line: 1 }, message);
}

function tiedLevels(inputs: readonly Port[], ties: readonly string[], file: string): Map<string, number> {
  return new Map(
    ties.map((tie) => [findInput(inputs, tie.slice(0, -2), '--tie', file).name, Number(tie.at(-1))]),
  );
}

function findClock(circuit: Circuit, asked: string | undefined, file: string): Port {
  const clock =
    asked === undefined ? guessClock(circuit) : findInput(inputPorts(circuit), asked, '--clock', file);
  if (clock) return clock;
  const message = `No input of ${circuit.scopes[0].module} clocks a flip-flop. Name the one that marks cycles with --clock.`;
  throw new InputError({ file, line: 1 }, message);
}
