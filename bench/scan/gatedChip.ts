/**
 * A compressed design with all that shifting depends on: trees for the clock, scan-enable and reset, clock gates,
 * lock-up latches, a decompressor, a mask register and a pipelined compactor. It is flat, and its logic is random.
 */
import { Random } from '../../server/src/formats/random.ts';
import { type Cell, cellText, randomLogic } from './randomLogic.ts';

export interface ChipSize {
  readonly channels: number;
  readonly chains: number;
  /** Of each chain. */
  readonly cells: number;
  readonly gatesPerCell: number;
  readonly layers: number;
}

export interface Chip extends ChipSize {
  readonly netlist: readonly Cell[];
  /** The functional pins. */
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

export const TOP = 'gated';
/** A leaf of a tree feeds one segment of so many neighbouring chains. These are a row, and share a branch. */
const CHAINS_PER_ROW = 4;
const SEGMENTS = 4;
const ROWS_PER_TRUNK = 4;
export const RING_BITS_PER_CHANNEL = 6;
const TEST_INPUTS = ['clk', 'codec_clk', 'reset_n', 'scan_enable', 'update'];

export const numbered = (stem: string, count: number): string[] =>
  Array.from({ length: count }, (_, index) => `${stem}${index}`);

/** Cell 0 is next to scan-out. */
const cellNet = (chain: number, cell: number): string => `q${chain}_${cell}`;

class Builder {
  readonly netlist: Cell[] = [];
  private readonly driven = new Set<string>();

  /** Returns the net, which it drives unless something already does. The cell is called after it. */
  add(type: string, net: string, inputs: Cell['pins']): string {
    const output = /DFF|LOCKUP/.test(type) ? 'Q' : 'Y';
    if (!this.driven.has(net))
      this.netlist.push({ type, name: `u_${net}`, pins: { ...inputs, [output]: net } });
    this.driven.add(net);
    return net;
  }

  buffer(net: string, from: string): string {
    return this.add('CLKBUF', net, { A: from });
  }

  xor(net: string, terms: readonly string[]): string {
    if (terms.length === 1) return terms[0];
    const half = terms.length >> 1;
    const [A, B] = [this.xor(`${net}a`, terms.slice(0, half)), this.xor(`${net}b`, terms.slice(half))];
    return this.add('XOR2', net, { A, B });
  }

  /** A codec flip-flop that `update` clears. */
  cleared(net: string, next: string, clock: string): string {
    const running = this.add('INV', 'running', { A: 'update' });
    return this.add('DFF', net, { CK: clock, D: this.add('AND2', `${net}_next`, { A: next, B: running }) });
  }

  codecClock(channel: number): string {
    return this.buffer(`codec_clk${channel}`, this.buffer('codec_clk_root', 'codec_clk'));
  }

  branch(port: string, row: number): string {
    const trunk = `${port}_trunk${Math.floor(row / ROWS_PER_TRUNK)}`;
    return this.buffer(`${port}_row${row}`, this.buffer(trunk, this.buffer(`${port}_root`, port)));
  }
}

/** Chain c leaves through channel c modulo the channels. The last bits shifted into a channel become its masks. */
function addMasksAndCompactor(builder: Builder, { channels, chains }: ChipSize): string[] {
  return numbered('channel_in', channels).map((channelIn, channel) => {
    const CK = builder.codecClock(channel);
    const shown: string[] = [];
    let pending = channelIn;
    for (let chain = chains - channels + channel; chain >= 0; chain -= channels) {
      pending = builder.cleared(`pending${chain}`, pending, CK);
      const mask = `mask${chain}`;
      builder.add('DFF', mask, {
        CK,
        D: builder.add('MUX2', `${mask}_next`, { A: mask, B: pending, S: 'update' }),
      });
      const isShown = builder.add('INV', `show${chain}`, { A: mask });
      shown.push(builder.add('AND2', `shown${chain}`, { A: cellNet(chain, 0), B: isShown }));
    }
    builder.add('DFF', `channel_out${channel}`, { CK, D: builder.xor(`parity${channel}`, shown) });
    return pending;
  });
}

/** A ring with an injector for each channel, and a phase shifter. Returns each chain's input. */
function addDecompressor(
  builder: Builder,
  injected: readonly string[],
  chains: number,
  random: Random,
): string[] {
  const ring = numbered('ring', RING_BITS_PER_CHANNEL * injected.length);
  ring.forEach((net, bit) => {
    const channel = Math.floor(bit / RING_BITS_PER_CHANNEL);
    const taps =
      [[injected[channel]], [], [], [ring[(bit + 5) % ring.length]]][bit % RING_BITS_PER_CHANNEL] ?? [];
    const next = builder.xor(`${net}_sum`, [ring.at(bit - 1) as string, ...taps]);
    builder.cleared(net, next, builder.codecClock(channel));
  });
  return numbered('chain_in', chains).map((net) => builder.xor(net, random.shuffled(ring).slice(0, 3)));
}

export function gatedChip(size: ChipSize): Chip {
  const { chains, cells, gatesPerCell, layers } = size;
  const random = new Random(1);
  const builder = new Builder();
  const rows = chains / CHAINS_PER_ROW;
  const [inputs, outputs] = [numbered('in', 2 * rows), numbered('out', rows)];
  const chainIns = addDecompressor(builder, addMasksAndCompactor(builder, size), chains, random);
  const netsOf = (chain: number): string[] => numbered(`q${chain % chains}_`, cells);

  for (let chain = 0; chain < chains; chain++) {
    const row = Math.floor(chain / CHAINS_PER_ROW);
    const neighbours = random.shuffled(netsOf(chain + 1)).slice(0, cells / 2);
    const sources = random.shuffled([...netsOf(chain), ...neighbours, inputs[chain >> 1]]);
    const logic = randomLogic(
      `b${chain}`,
      sources,
      { gates: gatesPerCell * cells, outputs: cells, layers },
      random,
    );
    builder.netlist.push(...logic.cells);
    builder.add('BUF', outputs[row], { A: logic.last[0] });

    let previous = chainIns[chain];
    for (let cell = cells - 1; cell >= 0; cell--) {
      const segment = Math.floor((SEGMENTS * cell) / cells);
      const leaf = (port: string, from = builder.branch(port, row)): string =>
        builder.buffer(`${port}_leaf${row}_${segment}`, from);
      // The half of each row that is nearer scan-out has a gated clock.
      const gated = builder.add('CLKGATE', `clk_gated${row}`, {
        CK: builder.branch('clk', row),
        E: builder.add('OR2', `enable${row}`, { A: cellNet(chain, cells - 1), B: inputs[2 * row] }),
        TE: builder.branch('scan_enable', row),
      });
      const CK = leaf('clk', segment < SEGMENTS / 2 ? gated : undefined);
      const controls = { CK, SE: leaf('scan_enable'), RN: leaf('reset_n') };
      previous = builder.add('SDFFR', cellNet(chain, cell), {
        ...controls,
        D: logic.last[cell],
        SI: previous,
      });
      if (cell === cells / 2) previous = builder.add('LOCKUP', `lockup${chain}`, { CK, D: previous });
    }
  }
  return { ...size, netlist: builder.netlist, inputs, outputs };
}

export const inputPorts = (chip: Chip): string[] => [
  ...TEST_INPUTS,
  ...numbered('channel_in', chip.channels),
  ...chip.inputs,
];

export const outputOf = ({ pins }: Cell): string => pins.Y ?? pins.Q;

/** `extra` goes at the end of the module. */
export function chipText(chip: Chip, extra = ''): string {
  const outputs = [...numbered('channel_out', chip.channels), ...chip.outputs];
  const wires = chip.netlist.map(outputOf).filter((net) => !outputs.includes(net));
  return `module ${TOP} (input ${inputPorts(chip).join(', ')}, output ${outputs.join(', ')});
wire ${wires.join(', ')};
${chip.netlist.map(cellText).join('\n')}
${extra}
endmodule
`;
}
