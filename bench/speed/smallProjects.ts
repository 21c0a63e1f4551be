/** The public designs as project files, where the benchmark has to make some of their inputs. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type SourceFile, textOf } from '../../server/src/formats/source.ts';
import { writeStil } from '../../server/src/patterns/writeStil.ts';
import { PROJECT_FILE } from '../../server/src/protocol/requests.ts';
import { Timing } from '../../server/src/simulation/timing/timing.ts';
import { readSource } from '../../server/src/workspace/io/files.ts';
import type { ProjectSettings } from '../../server/src/workspace/project/projectSchema.ts';
import { itcScan } from '../designs.ts';
import { numbered } from '../scan/gatedChip.ts';
import { randomScanTest, type ScanPins } from '../scan/program.ts';
import { corpusPath, loadOrFail, writeProject } from '../support.ts';
import { shortestPeriodNs } from '../variedDies.ts';
import { keptFolder } from './kept.ts';

/** Over the shortest period at which the good circuit passes. */
const PERIOD_MARGIN = 1.04;
const COMPACTED = { chains: 64, channels: 4, patterns: 256 };
const CHAIN_TESTS = 4;

export function withRandomPatterns(
  folder: string,
  design: ProjectSettings,
  pins: ScanPins,
  patterns: number,
): void {
  const { circuit } = loadOrFail(writeProject(design, folder));
  const { program } = randomScanTest(circuit, pins, patterns, CHAIN_TESTS);
  writeFileSync(join(folder, 'random.stil'), writeStil(program, 'Random patterns'));
  writeProject({ ...design, tests: [{ patterns: 'random.stil' }] }, folder);
}

/** b15 with its delays, under its unfilled transition patterns at nearly the fastest clock that it passes. */
export function timedB15(): string {
  const design = { ...itcScan('b15_2ig', 'tf_nf'), sdf: corpusPath('kyupy/b15_2ig.sdf.gz') };
  const { subject, delays } = loadOrFail(writeProject(design)).timing as Timing;
  const periodNs = shortestPeriodNs(new Timing(subject, delays, { isAlwaysAtSpeed: true }), 0);
  const tests = design.tests?.map((test) => ({ ...test, capturePeriodNs: PERIOD_MARGIN * periodNs }));
  return writeProject({ ...design, tests });
}

/** s38584, with its cells dealt in turn to short chains, which are XORed in sixteens. */
export function compactedS38584(): string {
  const folder = keptFolder('s38584-compacted', (partial) => {
    const { chains, channels, patterns } = COMPACTED;
    const [scanIns, scanOuts] = [numbered('si', chains), numbered('so', channels)];
    const tails = [...scanIns];
    let cells = 0;
    const stitch = (flipFlop: string): string => {
      const chain = cells++ % chains;
      const stitched = flipFlop.replace(/\.SI\s*\([^)]*\)/, `.SI(${tails[chain]})`);
      tails[chain] = /\.Q\s*\(([^)]*)\)/.exec(flipFlop)?.[1] as string;
      return stitched;
    };
    const core = textOf((readSource(corpusPath('fan/s38584.v.gz')).value as SourceFile).bytes)
      .replace(/SDFF_X1[^;]*;/g, stitch)
      .replace(/module\s+\w+\s*\(/, `$&${scanIns}, ${scanOuts}, `)
      .replace('endmodule', `input ${scanIns};\noutput ${scanOuts};`);
    const compactor = scanOuts.map(
      (pin, channel) => `xor (${pin}, ${tails.filter((_, chain) => chain % channels === channel)});\n`,
    );
    writeFileSync(join(partial, 'chip.v'), `${core}\n${compactor.join('')}endmodule\n`);
    const design = { netlist: 'chip.v', libraries: corpusPath('libraries/nangate45.lib') };
    const pins = { clock: 'CK', enable: 'test_se', scanIns, scanOuts, shifts: Math.ceil(cells / chains) };
    withRandomPatterns(partial, design, pins, patterns);
  });
  return join(folder, PROJECT_FILE);
}
