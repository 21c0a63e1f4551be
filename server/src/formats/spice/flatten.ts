/** A subcircuit as a flat list of transistors. Resistors become wires; capacitors and diodes are dropped. */
import type { Location } from '../../protocol/problem.ts';
import { InputError, quoted } from '../problems.ts';
import { type Parameters, type Spice, type Statement, type Subcircuit, wordsOf } from './parser.ts';
import { evaluate } from './values.ts';

export interface FlatTransistor extends Location {
  /** With `/` between levels. */
  readonly name: string;
  readonly model: string;
  /** Undefined when neither a `.model` line nor the model's name tells. */
  readonly channel: 'n' | 'p' | undefined;
  /** Drain, gate, source and, if given, bulk. */
  readonly nodes: readonly string[];
  /** Width over length, of all its fingers and copies. */
  readonly size: number;
}

export interface FlatCell {
  readonly transistors: FlatTransistor[];
  readonly wires: [string, string][];
}

type Lookup = (parameter: string) => number;

interface Scope {
  readonly path: string;
  /** By lower-case port: the node outside. */
  readonly ports: ReadonlyMap<string, string>;
  readonly lookup: Lookup;
  readonly copies: number;
  readonly depth: number;
}

const MOST_LEVELS = 20;
const MOST_ELEMENTS = 50_000;
/** Width over length, of one fin and of a transistor that gives no size. */
const FIN_SIZE = 1.5;
const USUAL_SIZE = 4;

const WIRE_MODEL = /short|(^|_)r(es|m)/i;
const PASSIVE_MODEL = /dio|cap/i;

/** `isTransistor` allows a guess from the first letter, which a missing subcircuit such as `nand` must not get. */
function channelOf(spice: Spice, model: string, isTransistor = true): FlatTransistor['channel'] {
  const name = model.toLowerCase();
  const sign =
    /([np])(?:mos|fet|ch)/.exec(spice.modelTypes.get(name) ?? name) ??
    (isTransistor ? /^([np])/.exec(name) : null);
  return sign?.[1] as FlatTransistor['channel'];
}

/** Each parameter is worked out once, and one that depends on itself is NaN. */
function lookupIn(parameters: Parameters, outer: Lookup, given = new Map<string, number>()): Lookup {
  const lookup: Lookup = (name) => {
    const expression = parameters.get(name);
    if (!given.has(name) && expression !== undefined) {
      given.set(name, Number.NaN);
      given.set(name, evaluate(expression, lookup));
    }
    return given.get(name) ?? outer(name);
  };
  return lookup;
}

/** Throws an InputError at the first element that cannot be read. */
export function flattenSubcircuit(spice: Spice, top: Subcircuit): FlatCell {
  const flat: FlatCell = { transistors: [], wires: [] };
  const global = lookupIn(spice.parameters, () => Number.NaN);
  let elements = 0;

  const addElement = (statement: Statement, scope: Scope): void => {
    const refuse = (cause: string): never => {
      throw new InputError(statement, cause);
    };
    if (++elements > MOST_ELEMENTS) refuse('it is too large for a library cell');
    const { words, parameters } = wordsOf(statement.text);
    const [name = '', ...rest] = words;
    const letter = name.charAt(0).toLowerCase();
    if (letter === 'c' || letter === 'd') return;
    const nodeOf = (node: string): string =>
      scope.ports.get(node.toLowerCase()) ??
      (node === '0' || node.endsWith('!') || spice.globals.has(node.toLowerCase())
        ? node
        : scope.path + node);
    const sizeOf = (key: string): number | undefined => {
      const expression = parameters.get(key);
      const value = expression === undefined ? undefined : evaluate(expression, scope.lookup);
      return value === undefined || value > 0
        ? value
        : refuse(`${key}=${quoted(expression ?? '')} is not a size`);
    };
    const copies = scope.copies * (sizeOf('m') ?? sizeOf('mult') ?? 1);
    const addWire = (): void => {
      if (rest.length < 2) refuse(`${quoted(name)} lacks a node`);
      flat.wires.push([nodeOf(rest[0]), nodeOf(rest[1])]);
    };
    const addTransistor = (nodes: readonly string[], model: string): void => {
      if (nodes.length < 3) refuse(`${quoted(name)} lacks its drain, gate, source or model`);
      const [fins, width, length] = ['nfin', 'w', 'l'].map(sizeOf);
      // A width is that of all the fingers together, but fins are counted for each.
      const size = fins
        ? FIN_SIZE * fins * (sizeOf('nf') ?? 1)
        : width && length
          ? width / length
          : USUAL_SIZE;
      flat.transistors.push({
        file: statement.file,
        line: statement.line,
        name: scope.path + name,
        model,
        channel: channelOf(spice, model),
        nodes: nodes.slice(0, 4).map(nodeOf),
        size: size * copies,
      });
    };

    if (letter === 'r') addWire();
    else if (letter === 'm') addTransistor(rest.slice(0, Math.min(4, rest.length - 1)), rest[4] ?? rest[3]);
    else if (letter !== 'x') refuse(`${quoted(name)} is not a transistor, resistor, capacitor or diode`);
    else {
      const model = rest.at(-1) ?? '';
      const nodes = rest.slice(0, -1);
      const inner = spice.subcircuits.get(model.toLowerCase());
      const isDevice = inner ? wrapsOneTransistor(inner) : nodes.length <= 5;
      if (!inner && WIRE_MODEL.test(model)) addWire();
      else if (!inner && PASSIVE_MODEL.test(model)) return;
      else if (isDevice && channelOf(spice, model, parameters.has('l') || inner !== undefined))
        addTransistor(nodes, model);
      else if (!inner) refuse(`no file of "spice" defines ${quoted(model)}`);
      else if (inner.ports.length !== nodes.length)
        refuse(`${quoted(name)} has ${nodes.length} nodes, and ${quoted(model)} has ${inner.ports.length}`);
      else if (scope.depth === MOST_LEVELS) refuse(`${quoted(model)} holds itself`);
      else {
        const given = new Map([...parameters].map(([key, text]) => [key, evaluate(text, scope.lookup)]));
        // `m` multiplies the whole subcircuit, so its elements must not count it again.
        given.set('m', 1);
        addAll(inner, {
          path: `${scope.path}${name}/`,
          ports: new Map(inner.ports.map((port, index) => [port.toLowerCase(), nodeOf(nodes[index])])),
          lookup: lookupIn(inner.parameters, global, given),
          copies,
          depth: scope.depth + 1,
        });
      }
    }
  };
  const addAll = (subcircuit: Subcircuit, scope: Scope): void => {
    for (const statement of subcircuit.elements) addElement(statement, scope);
  };

  addAll(top, { path: '', ports: new Map(), lookup: lookupIn(top.parameters, global), copies: 1, depth: 0 });
  return flat;
}

/** As a foundry's device models do. Their inner parameters are often beyond `evaluate`. */
const wrapsOneTransistor = ({ ports, elements }: Subcircuit): boolean =>
  /^d g s( b)?$/i.test(ports.join(' ')) && elements.filter(({ text }) => /^m/i.test(text)).length <= 1;
