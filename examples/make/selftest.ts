/** Makes examples/selftest: a small unit, its start states and monitors, and the violations of one faulty chip. */
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { violationsInIcarus } from '../../test/support/icarusSelfTest.ts';
import { modelsText } from './cells.ts';
import { runFaultline } from './command.ts';
import { netlistText } from './netlist.ts';
import { synthesise } from './synthesis.ts';

const STUCK = { net: 'address5_n1', value: 1 } as const;

/** `scratch` holds cells.lib, and `save` takes a path within examples/. */
export function makeSelfTest(scratch: string, save: (path: string, text: string) => void): void {
  copyFileSync(
    fileURLToPath(new URL('rtl/address_unit.v', import.meta.url)),
    join(scratch, 'address_unit.v'),
  );
  const netlist = netlistText(synthesise(scratch, 'address_unit.v', 'address_unit'));
  writeFileSync(join(scratch, 'unit.v'), netlist);
  writeFileSync(
    join(scratch, 'faultline.json'),
    JSON.stringify({ netlist: 'unit.v', libraries: 'cells.lib' }),
  );
  runFaultline(scratch, 'selftest reseed . -o states.json');
  runFaultline(scratch, 'selftest monitors . --start-states states.json -o monitors.v');

  const [monitors, plan] = ['monitors.v', 'monitors.json'].map((file) =>
    readFileSync(join(scratch, file), 'utf8'),
  );
  const verilog = modelsText() + netlist + monitors;
  save('selftest/cells.v', modelsText());
  save('selftest/address_unit.v', netlist);
  save('selftest/monitors.v', monitors);
  save('selftest/monitors.json', plan);
  save(
    'selftest/logs/violations.csv',
    violationsInIcarus({ verilog, top: 'address_unit', plan: JSON.parse(plan), stuck: STUCK }),
  );
}
