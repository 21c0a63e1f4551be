/** The example's pattern sets: seeded random stimulus, with Icarus's answers as the expected values. */

import { Random } from '../../server/src/formats/random.ts';
import type { TesterProgram } from '../../server/src/patterns/program.ts';
import { readProgram } from '../../server/src/patterns/readProgram.ts';
import { openInclude } from '../../server/src/workspace/io/files.ts';
import { type IcarusRun, type Reading, replayInIcarus } from '../../test/support/icarus.ts';
import { bitsOf, type Module } from './netlist.ts';
import type { ScanDesign } from './scan.ts';
import { type Channel, type PatternSet, type ScanPattern, stilText } from './stil.ts';

const PATTERNS = 96;
const TEST_PORTS = /^(clk|codec_clk|reset_n|update|scan_.*|channel_.*)$/;
const CHAINS_PER_CHANNEL = 4;
/** Shifts that fill the decompressor before its first bit that stays in a chain. */
const WARM_UP_SHIFTS = 6;

export function randomBits(seed: number): (count: number) => string {
  const random = new Random(seed);
  return (count) => Array.from({ length: count }, () => random.below(2)).join('');
}

function functionalPins({ ports }: Module): Pick<PatternSet, 'inputs' | 'outputs'> {
  const pins = (direction: string): string[] =>
    ports
      .filter((port) => port.direction === direction && !TEST_PORTS.test(port.name))
      .flatMap(({ name, width }) => bitsOf(name, width).reverse());
  return { inputs: pins('input'), outputs: pins('output') };
}

/** With `capturePeriodNs`, launch-on-capture; without, a chain test and stuck-at patterns. */
export function plainPatterns(top: Module, { chains }: ScanDesign, capturePeriodNs?: number): PatternSet {
  const random = randomBits(capturePeriodNs ? 2 : 1);
  const pins = functionalPins(top);
  const channels = chains.map(
    (cells, index): Channel => ({
      name: `chain${index}`,
      scanIn: `scan_in[${index}]`,
      scanOut: `scan_out[${index}]`,
      length: cells.length,
      cells,
      unload: { from: 0, count: cells.length },
    }),
  );
  const flush = { loads: chains.map(({ length }) => ''.padEnd(length, '0011')) };
  const captures = Array.from({ length: PATTERNS }, () => ({
    loads: chains.map(({ length }) => random(length)),
    inputs: random(pins.inputs.length),
  }));
  const title = capturePeriodNs ? 'Launch-on-capture transition test' : 'Chain test and stuck-at test';
  const patterns = capturePeriodNs ? captures : [flush, ...captures];
  return { title, ...pins, channels, isCompressed: false, capturePeriodNs, patterns };
}

/** The chain tests show one chain of each channel at a time. A pattern that reads the sensor hides `xChains`. */
export function compressedPatterns(
  top: Module,
  { chains }: ScanDesign,
  xChains: readonly number[],
): PatternSet {
  const random = randomBits(3);
  const pins = functionalPins(top);
  const longest = Math.max(...chains.map(({ length }) => length));
  const channels = [0, 1].map(
    (index): Channel => ({
      name: `channel${index}`,
      scanIn: `channel_in[${index}]`,
      scanOut: `channel_out[${index}]`,
      length: WARM_UP_SHIFTS + longest + CHAINS_PER_CHANNEL,
      cells: [],
      // The pipeline stage delays every bit by a cycle.
      unload: { from: 1, count: longest },
    }),
  );
  const loads = (isHidden: (chain: number) => boolean): string[] =>
    channels.map((_, channel) => {
      const first = channel * CHAINS_PER_CHANNEL;
      const mask = Array.from({ length: CHAINS_PER_CHANNEL }, (_, bit) => Number(isHidden(first + bit)));
      return random(WARM_UP_SHIFTS + longest) + mask.join('');
    });
  const flushes = Array.from({ length: CHAINS_PER_CHANNEL }, (_, shown) => ({
    loads: loads((chain) => chain % CHAINS_PER_CHANNEL !== shown),
  }));
  const captures = Array.from({ length: PATTERNS }, (): ScanPattern => {
    const usesSensor = random(2) === '11';
    const inputs = pins.inputs.map((pin) => (pin === 'use_sensor' ? Number(usesSensor) : random(1)));
    return { loads: loads((chain) => usesSensor && xChains.includes(chain)), inputs: inputs.join('') };
  });
  const title = 'Compressed chain test and stuck-at test';
  return { title, ...pins, channels, isCompressed: true, patterns: [...flushes, ...captures] };
}

export function programOf(stil: string): TesterProgram {
  const { value, problems } = readProgram(
    { path: 'patterns.stil', bytes: Buffer.from(stil) },
    { openInclude },
  );
  if (!value) throw new Error(`The patterns cannot be read: ${JSON.stringify(problems)}`);
  return value;
}

/** The set as STIL, expecting what `play` reads at each compare, in tester order. */
export function withValues(
  set: PatternSet,
  play: (program: TesterProgram) => Pick<Reading, 'signal' | 'level'>[],
): string {
  const program = programOf(stilText(set, () => 'L'));
  const answers = new Map(program.signals.map(({ name }) => [name, [] as string[]]));
  for (const { signal, level } of play(program)) {
    answers.get(program.signals[signal].name)?.push({ 0: 'L', 1: 'H', X: 'X', Z: 'X' }[level]);
  }
  return stilText(set, (signal) => answers.get(signal)?.shift() as string);
}

export const withIcarusValues = (set: PatternSet, chip: Pick<IcarusRun, 'verilog' | 'top'>): string =>
  withValues(set, (program) => replayInIcarus({ ...chip, program }));
