/** A hierarchical gate-level netlist that is easy to edit, and its Verilog text. */

export interface Port {
  readonly name: string;
  readonly direction: 'input' | 'output';
  readonly width: number;
}

export interface Instance {
  readonly name: string;
  type: string;
  /** By pin: its nets or constants as Verilog, lowest bit first. */
  readonly pins: Record<string, string[]>;
}

export interface Module {
  readonly name: string;
  readonly ports: Port[];
  readonly instances: Instance[];
  /** By output bit: the net that it repeats. */
  readonly assigns: Map<string, string>;
}

/** By name. */
export type Netlist = Map<string, Module>;

export const bitsOf = (name: string, width: number): string[] =>
  width === 1 ? [name] : Array.from({ length: width }, (_, bit) => `${name}[${bit}]`);

const range = (width: number): string => (width > 1 ? `[${width - 1}:0] ` : '');

function wrapped(words: readonly string[], indent: string): string {
  const lines = [''];
  for (const word of words) {
    if (lines[lines.length - 1].length + word.length > 100) lines.push(word);
    else lines[lines.length - 1] += lines[lines.length - 1] ? `, ${word}` : word;
  }
  return lines.join(`,\n${indent}`);
}

/** By name: the width of every net that the module mentions. */
function widthsOf({ ports, instances }: Module): Map<string, number> {
  const widths = new Map(ports.map(({ name, width }) => [name, width]));
  for (const net of instances.flatMap(({ pins }) => Object.values(pins).flat())) {
    const [, name, bit] = /^([a-z_]\w*)(?:\[(\d+)\])?$/i.exec(net) ?? [];
    if (name) widths.set(name, Math.max(widths.get(name) ?? 1, bit ? Math.max(2, Number(bit) + 1) : 1));
  }
  return widths;
}

function connection(nets: readonly string[], widths: ReadonlyMap<string, number>): string {
  if (nets.length === 1) return nets[0];
  const [, bus, low] = /^(\w+)\[(\d+)\]$/.exec(nets[0]) ?? [];
  const isSlice = bus && nets.every((net, index) => net === `${bus}[${Number(low) + index}]`);
  if (!isSlice) return `{${nets.toReversed().join(', ')}}`;
  return nets.length === widths.get(bus) ? bus : `${bus}[${Number(low) + nets.length - 1}:${low}]`;
}

function moduleText(module: Module): string {
  const { name, ports, instances, assigns } = module;
  const widths = widthsOf(module);
  const wires = [...widths].filter(([wire]) => !ports.some((port) => port.name === wire));
  const scalars = wires.filter(([, width]) => width === 1).map(([wire]) => wire);
  const portNames = ports.map((port) => port.name);
  return [
    `module ${name} (${wrapped(portNames, '    ')});`,
    ...ports.map((port) => `  ${port.direction} ${range(port.width)}${port.name};`),
    ...wires.filter(([, width]) => width > 1).map(([wire, width]) => `  wire ${range(width)}${wire};`),
    ...(scalars.length > 0 ? [`  wire ${wrapped(scalars, '    ')};`] : []),
    '',
    ...instances.map(({ type, name: instance, pins }) => {
      const connections = Object.entries(pins).map(([pin, nets]) => `.${pin}(${connection(nets, widths)})`);
      return `  ${type} ${instance} (${wrapped(connections, '    ')});`;
    }),
    ...[...assigns].map(([output, net]) => `  assign ${output} = ${net};`),
    'endmodule\n',
  ].join('\n');
}

export function netlistText(netlist: Netlist): string {
  const header = "// Faultline's example, synthesised from examples/make/rtl by `npm run example`.\n";
  return [header, ...[...netlist.values()].map(moduleText)].join('\n');
}
