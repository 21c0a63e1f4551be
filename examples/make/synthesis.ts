/** Maps RTL to the library with Yosys, and gives its numbered gates and nets names that say what they feed. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bitsOf, type Instance, type Module, type Netlist } from './netlist.ts';

/** A net's number, or a constant. */
type Bit = number | string;

interface YosysCell {
  readonly hide_name: number;
  readonly type: string;
  readonly connections: Record<string, Bit[]>;
}

interface YosysModule {
  readonly attributes: Record<string, string>;
  readonly ports: Record<string, { readonly direction: 'input' | 'output'; readonly bits: Bit[] }>;
  readonly cells: Record<string, YosysCell>;
  readonly netnames: Record<string, { readonly hide_name: number; readonly bits: Bit[] }>;
}

/** `folder` holds cells.lib, the RTL, and the netlists of any modules that are already `mapped`. */
export function synthesise(
  folder: string,
  rtl: string,
  top: string,
  mapped: readonly string[] = [],
): Netlist {
  const script = [
    'read_liberty -lib cells.lib',
    ...mapped.map((file) => `read_verilog -lib ${file}`),
    `read_verilog ${rtl}`,
    `synth -top ${top}`,
    'dfflibmap -liberty cells.lib',
    'abc -liberty cells.lib',
    'opt_clean',
    'write_json mapped.json',
  ];
  execFileSync('yosys', ['-qq', '-p', script.join('; ')], { cwd: folder, stdio: 'inherit' });
  const modules: Record<string, YosysModule> = JSON.parse(
    readFileSync(join(folder, 'mapped.json'), 'utf8'),
  ).modules;
  const own = Object.entries(modules).filter(([, { attributes }]) => !attributes.blackbox);
  return new Map(own.map(([name, module]) => [name, convert(name, module)]));
}

const outputOf = ({ connections }: YosysCell): Bit | undefined => (connections.Y ?? connections.Q)?.[0];
const withoutBrackets = (net: string): string => net.replace(/\[(\d+)\]/, '$1');

function netNames({ ports, netnames, cells }: YosysModule): Map<Bit, string> {
  const names = new Map<Bit, string>([0, 1].map((level) => [`${level}`, `1'b${level}`]));
  const inputsFirst = Object.entries(ports).sort(([, a], [, b]) => a.direction.localeCompare(b.direction));
  const widestFirst = Object.entries(netnames)
    .filter(([, net]) => !net.hide_name)
    .sort(([, a], [, b]) => b.bits.length - a.bits.length);
  for (const [name, { bits }] of [...inputsFirst, ...widestFirst]) {
    bitsOf(name, bits.length).forEach((net, index) => {
      if (!names.has(bits[index])) names.set(bits[index], net);
    });
  }

  // Breadth first from the named nets, so that each other net is called after the nearest one that it feeds.
  const drivers = new Map(Object.values(cells).map((cell) => [outputOf(cell), cell]));
  const stems = new Map([...names].map(([bit, name]) => [bit, withoutBrackets(name)]));
  for (const [instance, cell] of Object.entries(cells).filter(([, { hide_name }]) => !hide_name)) {
    for (const [pin, bits] of Object.entries(cell.connections)) {
      bits.forEach((bit, index) => {
        if (names.has(bit)) return;
        names.set(bit, `${instance}_${pin}${index}`);
        stems.set(bit, `${instance}_${pin}${index}`);
      });
    }
  }
  const counts = new Map<string, number>();
  for (const [bit, stem] of stems) {
    const driver = drivers.get(bit);
    for (const input of Object.values(driver?.connections ?? {}).flat()) {
      if (names.has(input)) continue;
      const isNextState = driver?.connections.Q !== undefined;
      if (!isNextState) counts.set(stem, (counts.get(stem) ?? 0) + 1);
      names.set(input, isNextState ? `${stem}_next` : `${stem}_n${counts.get(stem)}`);
      stems.set(input, stem);
    }
  }
  return names;
}

function convert(name: string, module: YosysModule): Module {
  const names = netNames(module);
  const nameOf = (bit: Bit): string => names.get(bit) as string;
  const instances = Object.entries(module.cells).map(([given, cell]): Instance => {
    const { type, connections } = cell;
    const pins = Object.fromEntries(
      Object.entries(connections).map(([pin, bits]) => [pin, bits.map(nameOf)]),
    );
    if (!cell.hide_name) return { name: given, type, pins };
    const output = withoutBrackets(nameOf(outputOf(cell) as Bit));
    return { name: pins.Q ? `${output}_reg` : `u_${output}`, type, pins };
  });
  instances.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));

  const assigns = new Map<string, string>();
  const ports = Object.entries(module.ports).map(([port, { direction, bits }]) => {
    bitsOf(port, bits.length).forEach((net, index) => {
      if (nameOf(bits[index]) !== net) assigns.set(net, nameOf(bits[index]));
    });
    return { name: port, direction, width: bits.length };
  });
  return { name, ports, instances, assigns };
}
