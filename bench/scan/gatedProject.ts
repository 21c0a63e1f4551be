/** The gated chip as a project, under random patterns whose expected values come from the plain simulator. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { modelsText } from '../../examples/make/cells.ts';
import { CLOCK_CELL_MODELS } from '../../examples/make/clockCells.ts';
import { randomBits, withValues } from '../../examples/make/patterns.ts';
import type { Channel, PatternSet } from '../../examples/make/stil.ts';
import type { LoadedProject } from '../../server/src/workspace/project/loadProject.ts';
import { loadOrFail, scratchFolder, writeProject } from '../support.ts';
import { type Chip, chipText, numbered, RING_BITS_PER_CHANNEL } from './gatedChip.ts';
import { playPlainly } from './plainSimulator.ts';

export const CHIP_MODELS = modelsText() + CLOCK_CELL_MODELS;
export const CAPTURE_PERIOD_NS = 10;

/** The chain tests show one chain of each channel at a time. The scan patterns hide a quarter of the chains. */
function patternsFor(chip: Chip, count: number, capturePeriodNs?: number): PatternSet {
  const random = randomBits(1);
  const perChannel = chip.chains / chip.channels;
  const dataBits = RING_BITS_PER_CHANNEL + chip.cells;
  const channels = numbered('channel', chip.channels).map(
    (name, index): Channel => ({
      name,
      scanIn: `channel_in${index}`,
      scanOut: `channel_out${index}`,
      length: dataBits + perChannel,
      cells: [],
      unload: { from: 1, count: chip.cells },
    }),
  );
  const loads = (isHidden: (chain: number) => boolean): string[] =>
    channels.map(
      () =>
        random(dataBits) + Array.from({ length: perChannel }, (_, chain) => Number(isHidden(chain))).join(''),
    );
  const flushes = Array.from({ length: perChannel }, (_, shown) => ({
    loads: loads((chain) => chain !== shown),
  }));
  const captures = Array.from({ length: count }, () => ({
    loads: loads(() => random(2) === '11'),
    inputs: random(chip.inputs.length),
  }));
  const { inputs, outputs } = chip;
  const patterns = [...flushes, ...captures];
  return {
    title: 'Random patterns',
    inputs,
    outputs,
    channels,
    isCompressed: true,
    capturePeriodNs,
    patterns,
  };
}

/** With `isAtSpeed`, the patterns launch on capture. */
export function gatedProject(chip: Chip, patterns: number, { isAtSpeed = false } = {}): LoadedProject {
  const stil = withValues(patternsFor(chip, patterns, isAtSpeed ? CAPTURE_PERIOD_NS : undefined), (program) =>
    playPlainly(chip, program).map(({ signal, word }) => ({ signal, level: word ? '1' : '0' })),
  );
  const folder = scratchFolder();
  for (const [name, text] of Object.entries({
    'cells.v': CHIP_MODELS,
    'chip.v': chipText(chip),
    'scan.stil': stil,
  }))
    writeFileSync(join(folder, name), text);
  return loadOrFail(
    writeProject({ netlist: 'chip.v', libraries: 'cells.v', tests: [{ patterns: 'scan.stil' }] }, folder),
  );
}
