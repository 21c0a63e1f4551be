/** Makes examples/functional: a controller, traces of its functional test, and what one faulty chip did. */
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildCircuit } from '../../server/src/design/buildCircuit.ts';
import type { Circuit } from '../../server/src/design/circuit.ts';
import { sourceFromText } from '../../server/src/formats/source.ts';
import { openInclude } from '../../server/src/workspace/io/files.ts';
import type { VerilogDefect } from '../../test/support/icarusDefects.ts';
import { BoardTest } from './board.ts';
import { modelsText } from './cells.ts';
import { runFaultline } from './command.ts';
import { controllerStages } from './controllerStages.ts';
import { logOf } from './dies.ts';
import { type Module, netlistText } from './netlist.ts';
import { plainPatterns, programOf, withIcarusValues } from './patterns.ts';
import { insertScan } from './scan.ts';
import { synthesise } from './synthesis.ts';

const CHAINS = [
  ['bus', 'scratch'],
  ['adder', 'multiplier', 'crc'],
  ['fifo', 'readback'],
  ['timer', 'uart', 'guard'],
];
const DEFECT: VerilogDefect = { kind: 'stuck-at', pin: 'crc/u_remainder3_next/Y', value: 0 };
/** The stages that also get a trace of their own, for `grade`. */
const GRADED = ['add', 'queue-checksum', 'send', 'arithmetic'];

/** `scratch` holds cells.lib, and `save` takes a path within examples/. */
export function makeFunctional(scratch: string, save: (path: string, text: string) => void): void {
  copyFileSync(fileURLToPath(new URL('rtl/controller.v', import.meta.url)), join(scratch, 'controller.v'));
  const design = insertScan(synthesise(scratch, 'controller.v', 'controller'), 'controller', CHAINS);
  const netlist = netlistText(design.netlist);
  save('functional/cells.v', modelsText());
  save('functional/controller.v', netlist);

  const scanned = { verilog: modelsText() + netlist, top: 'controller' };
  const stil = withIcarusValues(plainPatterns(design.netlist.get('controller') as Module, design), scanned);
  save('functional/stuck-at.stil.gz', stil);
  const die = { log: 'logs/scan.log', at: [3, 8], defects: [DEFECT] } as const;
  save(`functional/${die.log}`, logOf(die, { ...scanned, program: programOf(stil) }));

  const sources = {
    netlists: [sourceFromText('controller.v', netlist)],
    libraries: [sourceFromText('cells.v', modelsText())],
  };
  const chip = { ...scanned, circuit: buildCircuit({ ...sources, openInclude }).value as Circuit };
  const saveTrace = (path: string, test: BoardTest): void => {
    test.writeTrace(join(scratch, 'trace.vcd'), 1);
    save(
      `functional/${path}`,
      readFileSync(join(scratch, 'trace.vcd'), 'utf8').replace(/\$date[^$]*\$end\n/, ''),
    );
  };
  const stages = controllerStages(1);
  const whole = new BoardTest(chip, stages);
  saveTrace('good.vcd.gz', whole);
  save('functional/stages.csv', whole.table(whole.failures(DEFECT)));
  for (const stage of stages.filter(({ name }) => GRADED.includes(name)))
    saveTrace(`tests/${stage.name}.vcd.gz`, new BoardTest(chip, [stage]));
  const folder = fileURLToPath(new URL('../functional', import.meta.url));
  runFaultline(folder, 'functional rank . good.vcd.gz stages.csv -o ranking.json');
}
