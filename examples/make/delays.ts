/** Times the example with OpenSTA. */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const TRIAL_PERIOD_NS = 20;

export interface Delays {
  readonly sdf: string;
  /** The shortest clock period that every path between flip-flops meets. */
  readonly minimumPeriodNs: number;
}

/** `folder` holds cells.lib and the netlist. */
export function timeDesign(folder: string, netlist: string, top: string): Delays {
  const script = [
    'read_liberty cells.lib',
    `read_verilog ${netlist}`,
    `link_design ${top}`,
    `create_clock -name clk -period ${TRIAL_PERIOD_NS} [get_ports clk]`,
    'set_propagated_clock clk',
    'write_sdf -divider / -digits 3 -no_timestamp -no_version delays.sdf',
    'report_worst_slack -digits 3',
  ];
  writeFileSync(join(folder, 'time.tcl'), `${script.join('\n')}\n`);
  const output = execFileSync('sta', ['-no_splash', '-exit', 'time.tcl'], { cwd: folder, encoding: 'utf8' });
  const slack = /worst slack ([\d.]+)/.exec(output);
  if (!slack || /error/i.test(output)) throw new Error(`OpenSTA could not time the design:\n${output}`);
  return {
    sdf: readFileSync(join(folder, 'delays.sdf'), 'utf8'),
    minimumPeriodNs: TRIAL_PERIOD_NS - Number(slack[1]),
  };
}
