/** Makes the examples. Needs Yosys, OpenSTA, Icarus Verilog and ngspice. */
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeOutput } from '../../server/src/workspace/io/files.ts';
import type { IcarusRun } from '../../test/support/icarus.ts';
import { libertyText, modelsText } from './cells.ts';
import { makeClockTree } from './clockTree.ts';
import { timeDesign } from './delays.ts';
import { COMPRESSED_DIES, type ExampleDie, logOf, PLAIN_DIES } from './dies.ts';
import { makeFunctional } from './functional.ts';
import { makeMicroscope } from './microscope.ts';
import { type Module, type Netlist, netlistText } from './netlist.ts';
import { compressedPatterns, plainPatterns, programOf, withIcarusValues } from './patterns.ts';
import { insertScan } from './scan.ts';
import { makeSelfTest } from './selftest.ts';
import { synthesise } from './synthesis.ts';
import { TIMING_DIES, timingLogOf } from './timingDies.ts';

const EXAMPLES = fileURLToPath(new URL('..', import.meta.url));

/** The blocks on each chain, from scan-in. */
const PLAIN_CHAINS = [
  ['decode', 'bank0'],
  ['bank1', 'operands'],
  ['alu', 'mac', 'crc'],
  ['filter', 'peak', 'timer'],
];
const INTERNAL_CHAINS = [
  ['decode'],
  ['bank0'],
  ['bank1'],
  ['filter'],
  ['operands', 'alu'],
  ['mac'],
  ['crc', 'timer'],
  ['peak'],
];
const SENSOR_READERS = ['filter', 'peak'];
const SENSOR_MODEL = 'module temperature_sensor (input enable, output [2:0] reading);\nendmodule\n';

function save(path: string, text: string): void {
  writeOutput(join(EXAMPLES, path), text);
  console.error(`Wrote examples/${path}`);
}

const saveProject = (folder: string, settings: object): void =>
  save(`${folder}/faultline.json`, `${JSON.stringify(settings, undefined, 2)}\n`);

function saveLogs(folder: string, dies: readonly ExampleDie[], bench: IcarusRun): void {
  for (const die of dies) save(`${folder}/${die.log}`, logOf(die, bench));
}

function makePlain(scratch: string, mapped: Netlist): void {
  const design = insertScan(mapped, 'datapath', PLAIN_CHAINS);
  const netlist = netlistText(design.netlist);
  writeFileSync(join(scratch, 'plain.v'), netlist);
  const { sdf, minimumPeriodNs } = timeDesign(scratch, 'plain.v', 'datapath');
  const capturePeriodNs = Math.ceil(20 * 1.02 * minimumPeriodNs) / 20;
  console.error(`The longest path needs ${minimumPeriodNs.toFixed(3)} ns.`);
  save('datapath/cells.lib', libertyText());
  save('datapath/cells.v', modelsText());
  save('datapath/datapath.v', netlist);
  save('datapath/datapath.sdf.gz', sdf);

  const top = design.netlist.get('datapath') as Module;
  const chip = { verilog: modelsText() + netlist, top: top.name };
  for (const isAtSpeed of [false, true]) {
    const stil = withIcarusValues(plainPatterns(top, design, isAtSpeed ? capturePeriodNs : undefined), chip);
    save(`datapath/${isAtSpeed ? 'at-speed' : 'stuck-at'}.stil`, stil);
    const dies = PLAIN_DIES.filter(({ log }) => log.includes('at-speed') === isAtSpeed);
    const program = programOf(stil);
    saveLogs('datapath', dies, { ...chip, program });
    for (const die of TIMING_DIES.filter(({ log }) => log.includes('at-speed') === isAtSpeed)) {
      save(
        `datapath/${die.log}`,
        timingLogOf(die, { models: modelsText(), netlist, sdf, top: top.name }, program),
      );
    }
  }
  saveProject('datapath', {
    netlist: 'datapath.v',
    libraries: 'cells.lib',
    sdf: 'datapath.sdf.gz',
    tests: [
      { name: 'stuck-at', patterns: 'stuck-at.stil', logs: 'logs/*.log' },
      { name: 'at-speed', patterns: 'at-speed.stil', capturePeriodNs, logs: 'logs/at-speed/*.log' },
    ],
  });
}

function makeCompressed(scratch: string, mapped: Netlist): void {
  const core = insertScan(mapped, 'datapath', INTERNAL_CHAINS);
  writeFileSync(join(scratch, 'core.v'), netlistText(core.netlist));
  const codec = synthesise(scratch, 'compressed.v', 'datapath_compressed', ['core.v']);
  const netlist = `${netlistText(new Map([...core.netlist, ...codec]))}\n${SENSOR_MODEL}`;
  save('compressed/cells.v', modelsText());
  save('compressed/compressed.v.gz', netlist);

  const top = codec.get('datapath_compressed') as Module;
  const xChains = SENSOR_READERS.map((block) => INTERNAL_CHAINS.findIndex((chain) => chain.includes(block)));
  const chip = { verilog: modelsText() + netlist, top: top.name };
  const stil = withIcarusValues(compressedPatterns(top, core, xChains), chip);
  save('compressed/stuck-at.stil', stil);
  saveLogs('compressed', COMPRESSED_DIES, { ...chip, program: programOf(stil) });
  saveProject('compressed', {
    netlist: 'compressed.v.gz',
    libraries: 'cells.v',
    blackBoxes: ['temperature_sensor'],
    tests: [{ name: 'stuck-at', patterns: 'stuck-at.stil', logs: 'logs/*.log' }],
  });
}

function makeDesigns(): void {
  const scratch = mkdtempSync(join(tmpdir(), 'faultline-example-'));
  try {
    writeFileSync(join(scratch, 'cells.lib'), libertyText());
    for (const rtl of ['datapath.v', 'compressed.v'])
      copyFileSync(join(EXAMPLES, 'make', 'rtl', rtl), join(scratch, rtl));
    const mapped = synthesise(scratch, 'datapath.v', 'datapath');
    makePlain(scratch, mapped);
    makeCompressed(scratch, mapped);
    makeFunctional(scratch, save);
    makeSelfTest(scratch, save);
    makeMicroscope(scratch, save);
    makeClockTree(scratch, save);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

makeDesigns();
