/** The pins of a Liberty cell, with its buses and bundles taken apart. Bus bits are renamed as in Verilog: `D[3]`. */
import type { LibertyGroup } from '../../formats/liberty/parser.ts';
import { LIMITS } from '../../formats/limits.ts';
import { InputError } from '../../formats/problems.ts';

export type Attributes = LibertyGroup['attributes'];

export interface Member {
  readonly name: string;
  /** As the library's `bus_naming_style` spells it. */
  readonly written: string;
  readonly port: string;
  /** Its place in its bus or bundle, which picks the matching member of any other that its function names. */
  readonly index: number;
  readonly attributes: Attributes;
}

export const textOf = (attributes: Attributes, name: string): string | undefined =>
  attributes.get(name)?.value;

const literally = (text: string): string => text.replace(/[^\w%]/g, '\\$&');

/** Whether a pin group such as `D[7:4]` holds the member `D[5]`. */
function spans(group: string, member: string): boolean {
  const [, from, to] = /\[(\d+):(\d+)\]$/.exec(group) ?? [];
  const index = Number(/\[(\d+)\]$/.exec(member)?.[1]);
  return (index - Number(from)) * (index - Number(to)) <= 0;
}

export class LibertyPins {
  private readonly style: string;

  constructor(
    private readonly cell: LibertyGroup,
    private readonly library: LibertyGroup,
  ) {
    const styles = [cell, library].map(({ attributes }) => textOf(attributes, 'bus_naming_style'));
    this.style = styles.find((style) => style?.includes('%d')) ?? '%s[%d]';
  }

  members(): Member[] {
    return this.cell.groups.flatMap((child) => this.membersOf(child));
  }

  /** Respells the bus bits in a function or a list of pins. */
  respelt(text: string): string {
    const buses = this.cell.groups.filter(({ type }) => type === 'bus');
    return buses.reduce((result, { names: [bus = ''] }) => {
      const bit = literally(this.style)
        .replace('%s', () => literally(bus))
        .replace('%d', '(\\d+(?::\\d+)?)');
      return result.replace(new RegExp(`(?<!\\w)${bit}(?!\\w)`, 'g'), (_, index) => `${bus}[${index}]`);
    }, text);
  }

  private membersOf(child: LibertyGroup): Member[] {
    const { type, names, attributes } = child;
    if (type === 'pin')
      return names.map((name) => ({ name, written: name, port: name, index: 0, attributes }));
    if (type !== 'bus' && type !== 'bundle') return [];
    const members = type === 'bus' ? this.bitsOf(child) : (textOf(attributes, 'members') ?? '').split(',');
    const pins = child.groups.flatMap((pin) => pin.names.map((name) => ({ pin, name: this.respelt(name) })));
    return members.map((written, index) => {
      const name = this.respelt(written);
      const own = pins.find((pin) => pin.name === name) ?? pins.find((pin) => spans(pin.name, name));
      const merged = new Map([...attributes, ...(own?.pin.attributes ?? [])]);
      return { name, written, port: names[0], index, attributes: merged };
    });
  }

  private bitsOf(bus: LibertyGroup): string[] {
    const wanted = textOf(bus.attributes, 'bus_type');
    const type = [...this.cell.groups, ...this.library.groups].find(
      (child) => child.type === 'type' && child.names[0] === wanted,
    );
    const [from, to] = type ? rangeOf(type.attributes) : [Number.NaN, Number.NaN];
    if (!(Math.abs(from - to) < LIMITS.memoryBits))
      throw new InputError(bus, `Bus "${bus.names[0]}" has no usable bus_type.`);
    return Array.from({ length: Math.abs(from - to) + 1 }, (_, index) =>
      this.style.replace('%d', `${from + Math.sign(to - from) * index}`).replace('%s', () => bus.names[0]),
    );
  }
}

function rangeOf(type: Attributes): [number, number] {
  const [from, to, width] = ['bit_from', 'bit_to', 'bit_width'].map((name) => textOf(type, name));
  if (from !== undefined || to !== undefined) return [Number(from ?? 0), Number(to ?? 0)];
  const last = Number(width ?? 1) - 1;
  return textOf(type, 'downto') === 'true' ? [last, 0] : [0, last];
}
