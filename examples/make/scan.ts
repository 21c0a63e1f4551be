/** Adds scan chains, and buffer trees for the clock and the scan enable, to a mapped netlist. */
import type { Instance, Module, Netlist } from './netlist.ts';

const isFlipFlop = ({ pins }: Instance): boolean => 'Q' in pins;
const isClockedBlock = ({ pins }: Instance): boolean => 'clk' in pins;

const buffer = (type: string, from: string, to: string): Instance => ({
  name: `${to}_buffer`,
  type,
  pins: { A: [from], Y: [to] },
});

function addScanPorts({ ports }: Module, width: number): void {
  ports.push(
    { name: 'scan_enable', direction: 'input', width: 1 },
    { name: 'scan_in', direction: 'input', width },
    { name: 'scan_out', direction: 'output', width },
  );
}

/** Links flip-flops and blocks in order, and returns the net that leaves the last. */
function stitch(members: readonly Instance[], scanIn: string): string {
  let previous = scanIn;
  for (const member of members) {
    if (isFlipFlop(member)) {
      member.type = `S${member.type}`;
      Object.assign(member.pins, { SI: [previous], SE: ['scan_enable'] });
      previous = member.pins.Q[0];
    } else {
      const scanOut = `${member.name}_scan_out`;
      Object.assign(member.pins, { scan_enable: ['scan_enable'], scan_in: [previous], scan_out: [scanOut] });
      previous = scanOut;
    }
  }
  return previous;
}

const chainMembers = ({ instances }: Module): Instance[] =>
  instances.filter((instance) => isFlipFlop(instance) || isClockedBlock(instance));

/** Three levels: a root, a branch for each half of the chains, and a leaf for each block. */
function addTree(top: Module, port: string, chains: readonly Instance[][]): void {
  top.instances.push(buffer('CLKBUF', port, `${port}_root`));
  const half = chains.length / 2;
  for (const [side, blocks] of Object.entries({ west: chains.slice(0, half), east: chains.slice(half) })) {
    top.instances.push(buffer('CLKBUF', `${port}_root`, `${port}_${side}`));
    for (const block of blocks.flat()) {
      top.instances.push(buffer('CLKBUF', `${port}_${side}`, `${port}_${block.name}`));
      block.pins[port] = [`${port}_${block.name}`];
    }
  }
}

function flipFlopPaths(netlist: Netlist, instance: Instance): string[] {
  if (isFlipFlop(instance)) return [instance.name];
  return chainMembers(netlist.get(instance.type) as Module)
    .flatMap((member) => flipFlopPaths(netlist, member))
    .map((path) => `${instance.name}/${path}`);
}

export interface ScanDesign {
  readonly netlist: Netlist;
  /** By chain: the paths of its flip-flops, from scan-in. */
  readonly chains: readonly (readonly string[])[];
}

/** `plan` lists the top's blocks on each chain, from scan-in. */
export function insertScan(
  mapped: Netlist,
  topName: string,
  plan: readonly (readonly string[])[],
): ScanDesign {
  const netlist = structuredClone(mapped);
  const top = netlist.get(topName) as Module;
  for (const module of netlist.values()) {
    const members = chainMembers(module);
    if (module === top || members.length === 0) continue;
    addScanPorts(module, 1);
    const last = stitch(members, 'scan_in');
    if (members.some(isFlipFlop)) module.instances.push(buffer('BUF', last, 'scan_out'));
    else members[members.length - 1].pins.scan_out = ['scan_out'];
  }

  const chains = plan.map((names) =>
    names.map((name) => top.instances.find((block) => block.name === name) as Instance),
  );
  addScanPorts(top, chains.length);
  chains.forEach((blocks, index) => {
    stitch(blocks, `scan_in[${index}]`);
    blocks[blocks.length - 1].pins.scan_out = [`scan_out[${index}]`];
  });
  for (const port of ['clk', 'scan_enable']) addTree(top, port, chains);
  return {
    netlist,
    chains: chains.map((blocks) => blocks.flatMap((block) => flipFlopPaths(netlist, block))),
  };
}
