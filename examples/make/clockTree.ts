/** The example with a gate in its clock tree, and dies whose defects are on the trees. */
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { modelsText } from './cells.ts';
import { CLOCK_CELL_MODELS } from './clockCells.ts';
import { type ExampleDie, logOf } from './dies.ts';
import { type Instance, type Module, netlistText } from './netlist.ts';
import { plainPatterns, programOf, withIcarusValues } from './patterns.ts';
import { insertScan } from './scan.ts';
import { synthesise } from './synthesis.ts';

const TOP = 'stereo_meter';
const CHAINS = [['left_average'], ['left_peak'], ['right_average'], ['right_peak']];

export const CLOCK_TREE_DIES: readonly ExampleDie[] = [
  {
    log: 'logs/dead-clock.log',
    at: [6, 3],
    defects: [{ kind: 'stuck-at', pin: 'clk_east_buffer/Y', value: 0 }],
  },
  {
    log: 'logs/scan-enable.log',
    at: [2, 9],
    defects: [{ kind: 'stuck-at', pin: 'scan_enable_west_buffer/Y', value: 0 }],
  },
];

/** The east branch clocks the right meter. The gate is held open while the chains shift. */
function addClockGate({ instances }: Module): void {
  const branch = instances.find(({ name }) => name === 'clk_east_buffer') as Instance;
  const pins = { CK: branch.pins.A, E: ['stereo'], TE: ['scan_enable_root'], Y: ['clk_gated'] };
  instances.splice(instances.indexOf(branch), 0, { name: 'clk_gate', type: 'CLKGATE', pins });
  branch.pins.A = pins.Y;
}

/** `scratch` holds cells.lib. */
export function makeClockTree(scratch: string, save: (path: string, text: string) => void): void {
  for (const rtl of ['meter.v', 'stereo.v'])
    copyFileSync(fileURLToPath(new URL(`rtl/${rtl}`, import.meta.url)), join(scratch, rtl));
  const design = insertScan(synthesise(scratch, 'stereo.v', TOP), TOP, CHAINS);
  const top = design.netlist.get(TOP) as Module;
  addClockGate(top);
  const [models, netlist] = [modelsText() + CLOCK_CELL_MODELS, netlistText(design.netlist)];
  const stil = withIcarusValues(plainPatterns(top, design), { verilog: models + netlist, top: TOP });
  save('clock-tree/cells.v', models);
  save('clock-tree/stereo_meter.v', netlist);
  save('clock-tree/stuck-at.stil', stil);

  // On silicon a flip-flop that is never clocked holds whatever it woke with, which is not X.
  const waking = models.replaceAll('output reg Q);', '$&\n  initial Q = $random;');
  for (const die of CLOCK_TREE_DIES)
    save(
      `clock-tree/${die.log}`,
      logOf(die, { verilog: waking + netlist, top: TOP, program: programOf(stil) }),
    );
  const tests = [{ name: 'stuck-at', patterns: 'stuck-at.stil', logs: 'logs/*.log' }];
  const project = { netlist: 'stereo_meter.v', libraries: 'cells.v', tests };
  save('clock-tree/faultline.json', `${JSON.stringify(project, undefined, 2)}\n`);
}
