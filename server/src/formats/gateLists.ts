/** Reads the two line-based netlists: ISCAS `.bench`, and the `.ckt` of the course form. */
import { basename } from 'node:path';
import type { Interner } from './names.ts';
import { Module, POSITIONAL, type PortDirection } from './netlist.ts';
import { type ProblemList, quoted } from './problems.ts';
import { forEachLine, type SourceFile } from './source.ts';

const PRIMITIVES: Readonly<Record<string, string>> = {
  and: 'and',
  nand: 'nand',
  or: 'or',
  nor: 'nor',
  xor: 'xor',
  xnor: 'xnor',
  not: 'not',
  inv: 'not',
  buf: 'buf',
  buff: 'buf',
  dff: '$dff',
};

/** These formats leave the clock out; flip-flops get an input of this name. */
export const IMPLICIT_CLOCK = 'CK';

class GateList {
  readonly module: Module;
  private hasFlipFlops = false;

  constructor(
    private readonly source: SourceFile,
    private readonly names: Interner,
    private readonly problems: ProblemList,
  ) {
    const name = basename(source.path).replace(/(\.[a-z]+)?(\.gz)?$/i, '');
    // The module takes the file's name, and must not hide the gate of that name.
    const moduleName = Object.hasOwn(PRIMITIVES, name) ? `${name}_top` : name;
    this.module = new Module(names.id(moduleName), { file: source.path, line: 1 });
  }

  port(text: string, direction: PortDirection, line: number): void {
    const { module, names } = this;
    const name = names.id(text);
    const earlier = module.directions.get(name)?.direction;
    if (earlier === direction) return;
    // An input may be an output too: two ports of one name, on one net.
    const inner = earlier ? names.id(`${text}$${direction}`) : name;
    module.ports.push({ name, inner });
    module.directions.set(inner, { direction, line });
    if (earlier) module.assigns.push({ target: inner, value: name, line });
  }

  gate(name: string, type: string, output: string, inputs: readonly string[], line: number): void {
    const primitive = Object.hasOwn(PRIMITIVES, type.toLowerCase())
      ? PRIMITIVES[type.toLowerCase()]
      : undefined;
    if (!primitive) {
      this.reject(
        line,
        `${quoted(type)} is not a gate type. Use one of ${Object.keys(PRIMITIVES).join(', ')}.`,
      );
      return;
    }
    if (inputs.length > 1 && !/and|or/.test(primitive)) {
      this.reject(line, `${quoted(type)} takes one input.`);
      return;
    }
    this.hasFlipFlops ||= primitive === '$dff';
    this.module.addInstance(this.names.id(primitive), this.names.id(name), line);
    for (const net of [output, ...inputs, ...(primitive === '$dff' ? [IMPLICIT_CLOCK] : [])]) {
      this.module.connect(POSITIONAL, this.names.id(net));
    }
  }

  reject(line: number, message: string): void {
    this.problems.report('error', { file: this.source.path, line }, message);
  }

  finish(): Module {
    if (this.hasFlipFlops) this.port(IMPLICIT_CLOCK, 'input', 1);
    return this.module;
  }
}

export function parseBench(source: SourceFile, names: Interner, problems: ProblemList): Module {
  const list = new GateList(source, names, problems);
  forEachLine(source, (raw, line) => {
    const text = raw.split('#')[0].trim();
    const port = /^(input|output)\s*\(\s*([^\s()]+)\s*\)$/i.exec(text);
    const gate = /^([^\s=]+)\s*=\s*(\w+)\s*\(([^()]+)\)$/.exec(text);
    if (port) list.port(port[2], port[1].toLowerCase() as PortDirection, line);
    else if (gate) list.gate(gate[1], gate[2], gate[1], gate[3].trim().split(/[\s,]+/), line);
    else if (text !== '') list.reject(line, 'Expected INPUT(net), OUTPUT(net) or net = GATE(net, ...).');
  });
  return list.finish();
}

/** The course's files may add a serial number to a name, which its logs may drop. */
export const withoutSerial = (name: string): string => name.replace(/(?<=.)\(\d+\)$/, '');

export function parseCkt(source: SourceFile, names: Interner, problems: ProblemList): Module {
  const list = new GateList(source, names, problems);
  forEachLine(source, (raw, line) => {
    const words = raw.split('#')[0].replace(';', ' ; ').trim().split(/\s+/).map(withoutSerial);
    const keyword = words[0].toLowerCase();
    if (words.length > 4 && words.at(-2) === ';') {
      list.gate(words[0], words[1], words[words.length - 1], words.slice(2, -2), line);
    } else if (keyword === 'i' || keyword === 'o') {
      for (const net of words.slice(1)) list.port(net, keyword === 'i' ? 'input' : 'output', line);
    } else if (keyword !== '' && keyword !== 'name') {
      list.reject(line, 'Expected "i NET", "o NET" or "NAME TYPE INPUT... ; OUTPUT".');
    }
  });
  return list.finish();
}
