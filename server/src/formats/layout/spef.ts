/** Reads from SPEF (IEEE 1481) which nets are coupled to which. Values, resistors and reduced nets are skipped. */
import { IntList } from '../intList.ts';
import { type ProblemList, quoted } from '../problems.ts';
import type { SourceFile } from '../source.ts';
import { type NameStyle, plainName, Words } from './words.ts';

export interface SpefNet {
  readonly name: string;
  readonly line: number;
  /** One of its pins, as `instance/pin`, by which to find a net that the netlist names otherwise. */
  pin?: string;
}

export interface Spef {
  readonly file: string;
  readonly nets: readonly SpefNet[];
  /** Pairs of indexes into `nets`, with a capacitance other than zero between them. A pair may repeat. */
  readonly couplings: Int32Array;
}

const KEYWORD = /^\*[A-Z]/;
/** A number, or a triplet of them: min:typ:max. */
const VALUE = /^[-+]?[\d.]+(e[-+]?\d+)?(:[-+]?[\d.]+(e[-+]?\d+)?)*$/i;

export function parseSpef(source: SourceFile, problems: ProblemList): Spef | undefined {
  return problems.attempt(() => new SpefReader(source, problems).read());
}

class SpefReader {
  private readonly words: Words;
  private readonly style: NameStyle = { divider: '/', brackets: '[]' };
  private delimiter = ':';
  private readonly nameMap = new Map<string, string>();
  private readonly nets: SpefNet[] = [];
  /** Nets, ports and pins, as the file writes them. */
  private readonly netOfNode = new Map<string, number>();
  private readonly couplings = new IntList();
  /** Couplings to nodes whose net is still to come. */
  private readonly waiting = new Map<string, number[]>();

  constructor(
    private readonly source: SourceFile,
    private readonly problems: ProblemList,
  ) {
    this.words = new Words(source, 'SPEF');
  }

  read(): Spef {
    const { words, style } = this;
    while (words.next !== undefined) {
      const keyword = words.take();
      if (keyword === '*DIVIDER') style.divider = words.take();
      else if (keyword === '*DELIMITER') this.delimiter = words.take();
      else if (keyword === '*BUS_DELIMITER') style.brackets = this.restOfLine().join('');
      else if (keyword === '*NAME_MAP') {
        while (this.hasEntry()) this.nameMap.set(words.take(), words.take());
      } else if (keyword === '*D_NET') this.net();
      else if (keyword === '*R_NET') this.warn('This net is in reduced form, which gives no coupling.');
      else if (keyword === '*DEFINE' || keyword === '*PDEFINE')
        this.warn("This block's parasitics are in another file, which is not read. Extract the design flat.");
    }
    if (this.nets.length === 0)
      words.fail('This SPEF file has no *D_NET. Extract it in detailed form, with coupling capacitors.');
    return { file: this.source.path, nets: this.nets, couplings: this.couplings.toArray() };
  }

  private warn(message: string): void {
    this.problems.report('warning', this.words.location, message);
  }

  private net(): void {
    const { words } = this;
    const written = words.take();
    const net: SpefNet = { name: this.nameOf(written), line: words.line };
    this.nets.push(net);
    this.own(written);
    for (let keyword = words.take(); keyword !== '*END'; keyword = words.take()) {
      if (keyword === '*D_NET') words.fail('The net before this one lacks its *END. Add it.');
      else if (keyword === '*P') this.own(words.take());
      else if (keyword === '*I') {
        const node = words.take();
        this.own(node);
        const owner = this.ownerOf(node);
        net.pin ??= `${this.nameOf(owner)}/${this.nameOf(node.slice(owner.length + 1))}`;
      } else if (keyword === '*CAP') {
        while (this.hasEntry()) this.capacitor();
      }
    }
  }

  private capacitor(): void {
    const { words } = this;
    words.take();
    const [first, second] = [words.take(), words.take()];
    // A port may be named by a whole number, and only the value after it tells that from a capacitance.
    const isToGround =
      VALUE.test(second) && (words.isAtLineEnd || !/^\d+$/.test(second) || !VALUE.test(words.next ?? ''));
    const value = isToGround ? '0' : words.take();
    if (!VALUE.test(value))
      words.fail(`Expected a capacitance but found ${quoted(value)}. Correct this line.`);
    // Sensitivities to process parameters may follow a value.
    if (words.accept('*SC')) while (/^\d+:/.test(words.next ?? '')) words.take();
    if (value.split(':').every((part) => Number(part) === 0)) return;
    const net = this.nets.length - 1;
    for (const node of [first, second]) {
      const key = this.netOfNode.has(node) || !/^\d+$/.test(this.suffixOf(node)) ? node : this.ownerOf(node);
      const other = this.netOfNode.get(key);
      if (other !== undefined) this.couple(net, other);
      else this.waiting.set(key, [...(this.waiting.get(key) ?? []), net]);
    }
  }

  private own(node: string): void {
    const net = this.nets.length - 1;
    this.netOfNode.set(node, net);
    for (const other of this.waiting.get(node) ?? []) this.couple(net, other);
    this.waiting.delete(node);
  }

  private couple(net: number, other: number): void {
    if (net === other) return;
    this.couplings.push(net);
    this.couplings.push(other);
  }

  /** The instance of a pin, or the net of an inner node. */
  private ownerOf(node: string): string {
    const at = node.lastIndexOf(this.delimiter);
    return at < 0 ? node : node.slice(0, at);
  }

  private suffixOf(node: string): string {
    return node.slice(this.ownerOf(node).length + 1);
  }

  private nameOf(written: string): string {
    return plainName(this.nameMap.get(written) ?? written, this.style);
  }

  private hasEntry(): boolean {
    return this.words.next !== undefined && !KEYWORD.test(this.words.next);
  }

  private restOfLine(): string[] {
    const rest: string[] = [];
    while (!this.words.isAtLineEnd) rest.push(this.words.take());
    return rest;
  }
}
