/** The large chip as files: a flat netlist, random patterns with the good circuit's answers, and delays. */
import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { programOf, randomBits } from '../../examples/make/patterns.ts';
import { type PatternSet, type ScanPattern, stilText } from '../../examples/make/stil.ts';
import type { Circuit } from '../../server/src/design/circuit.ts';
import { buildTestModel } from '../../server/src/patterns/buildModel.ts';
import { writeStil } from '../../server/src/patterns/writeStil.ts';
import { SimulatedTest } from '../../server/src/simulation/blocks/simulatedTest.ts';
import { withExpectedValues } from '../../server/src/simulation/goodCircuit/expectedValues.ts';
import { type Chip, chipText, numbered, outputOf, RING_BITS_PER_CHANNEL, TOP } from '../scan/gatedChip.ts';
import { type Cell, cellText } from '../scan/randomLogic.ts';
import { loadOrFail, writeProject } from '../support.ts';
import { CORE_MODELS, readCore } from './core.ts';
import { keptFolder } from './kept.ts';
import { type LargeChip, largeChip } from './largeChip.ts';

export const LARGE_DESIGNS = {
  'hundred-thousand': { cores: ['b18_opt', 'b17'], isTimed: true },
  million: { cores: Array(14).fill('b18_opt'), isTimed: true },
  'five-million': { cores: Array(68).fill('b18_opt'), isTimed: false },
};
export type LargeDesign = keyof typeof LARGE_DESIGNS;

const DESIGN = { netlist: 'chip.v', libraries: 'cells.v' };
/** Beside faultline.json: the same chip with its delays, under launch-on-capture patterns. */
export const TIMED_PROJECT = 'timed.json';

const STUCK_AT_PATTERNS = 1000;
const AT_SPEED_PATTERNS = 256;
const CAPTURE_PERIOD_NS = 4;
/** Each further input slows a gate. */
const GATE_DELAY_NS = { first: 0.02, perInput: 0.005 };
const CLOCK_TO_OUTPUT_NS = 0.1;

function writeNetlist(file: string, chip: LargeChip): void {
  writeFileSync(file, chipText(chip.frame).replace('endmodule', ''));
  for (const gates of chip.coreGates())
    appendFileSync(file, `wire ${gates.map(outputOf).join(',\n')};\n${gates.map(cellText).join('\n')}\n`);
  appendFileSync(file, 'endmodule\n');
}

/** Clocks are ideal. */
function delayEntry({ type, name, pins }: Cell): string {
  const inputs = type === 'CLKGATE' ? ['CK'] : Object.keys(pins).filter((pin) => pin !== 'Y');
  const delayOf = (index: number): string =>
    type.startsWith('CLK') ? '0' : (GATE_DELAY_NS.first + index * GATE_DELAY_NS.perInput).toFixed(3);
  const paths = pins.Q
    ? [`(IOPATH (posedge CK) Q (${CLOCK_TO_OUTPUT_NS}))`]
    : inputs.map((pin, index) => `(IOPATH ${pin} Y (${delayOf(index)}))`);
  return `(CELL (CELLTYPE "${type}") (INSTANCE ${name}) (DELAY (ABSOLUTE ${paths.join(' ')})))\n`;
}

function writeDelays(file: string, chip: LargeChip): void {
  writeFileSync(file, `(DELAYFILE (SDFVERSION "3.0") (DESIGN "${TOP}") (DIVIDER /) (TIMESCALE 1ns)\n`);
  appendFileSync(file, chip.frame.netlist.map(delayEntry).join(''));
  for (const gates of chip.coreGates()) appendFileSync(file, gates.map(delayEntry).join(''));
  appendFileSync(file, ')\n');
}

/** A stuck-at set starts with a chain test for each chain of a channel. A scan pattern hides one chain in sixteen. */
function patternsFor(chip: Chip, count: number, capturePeriodNs?: number): PatternSet {
  const random = randomBits(count);
  const masks = numbered('', chip.chains / chip.channels);
  const seedBits = RING_BITS_PER_CHANNEL + chip.cells;
  const channels = numbered('', chip.channels).map((index) => ({
    name: `channel${index}`,
    scanIn: `channel_in${index}`,
    scanOut: `channel_out${index}`,
    length: seedBits + masks.length,
    cells: [],
    unload: { from: 1, count: chip.cells },
  }));
  const patternWith = (hides: (mask: string) => boolean, inputs?: string): ScanPattern => ({
    loads: channels.map(() => random(seedBits) + masks.map((mask) => Number(hides(mask))).join('')),
    inputs,
  });
  const chainTests = capturePeriodNs ? [] : masks.map((shown) => patternWith((mask) => mask !== shown));
  const scanPatterns = Array.from({ length: count }, () =>
    patternWith(() => random(4) === '1111', random(chip.inputs.length)),
  );
  const patterns = [...chainTests, ...scanPatterns];
  return { ...chip, title: 'Random patterns', channels, isCompressed: true, capturePeriodNs, patterns };
}

function writePatterns(file: string, circuit: Circuit, set: PatternSet): void {
  const blank = programOf(stilText(set, () => 'L'));
  const test = new SimulatedTest(blank, buildTestModel(circuit, blank).value, 0);
  writeFileSync(file, writeStil(withExpectedValues(test), set.title));
}

/** Returns the project's folder. */
export function largeProject(design: LargeDesign): string {
  const { cores, isTimed } = LARGE_DESIGNS[design];
  return keptFolder(design, (folder) => {
    const distinct = new Map([...new Set(cores)].map((name) => [name, readCore(name)]));
    const chip = largeChip(cores.flatMap((name) => distinct.get(name) ?? []));
    writeFileSync(join(folder, DESIGN.libraries), CORE_MODELS);
    writeNetlist(join(folder, DESIGN.netlist), chip);
    const { circuit } = loadOrFail(writeProject(DESIGN, folder));
    writePatterns(join(folder, 'stuck-at.stil'), circuit, patternsFor(chip.frame, STUCK_AT_PATTERNS));
    writeProject({ ...DESIGN, tests: [{ patterns: 'stuck-at.stil' }] }, folder);
    if (!isTimed) return;
    const atSpeed = patternsFor(chip.frame, AT_SPEED_PATTERNS, CAPTURE_PERIOD_NS);
    writePatterns(join(folder, 'at-speed.stil'), circuit, atSpeed);
    writeDelays(join(folder, 'chip.sdf'), chip);
    const timed = { ...DESIGN, sdf: 'chip.sdf', tests: [{ patterns: 'at-speed.stil' }] };
    writeFileSync(join(folder, TIMED_PROJECT), JSON.stringify(timed));
  });
}
