/** The plain example's dies with timing defects. Icarus simulates them with the delays of the SDF. */
import type { TesterProgram } from '../../server/src/patterns/program.ts';
import { type TimedChip, type TimedDefect, timedVerilog } from '../../test/support/timedIcarus.ts';
import { type ExampleDie, logOf } from './dies.ts';

export interface TimingDie extends Omit<ExampleDie, 'defects'> {
  readonly defect: TimedDefect;
}

export const TIMING_DIES: readonly TimingDie[] = [
  {
    log: 'logs/at-speed/small-delay.log',
    at: [7, 10],
    defect: { kind: 'small-delay', pin: 'mac/multiplier/u_product4/Y', edge: 'rise', sizeNs: 1.05 },
  },
  {
    log: 'logs/at-speed/slow-cells.log',
    at: [11, 3],
    defect: { kind: 'slow-cells', cellType: 'XOR2', factor: 2.6 },
  },
  { log: 'logs/hold.log', at: [4, 2], defect: { kind: 'hold', instance: 'crc/remainder6_reg', skewNs: 0.35 } },
];

export function timingLogOf({ defect, ...die }: TimingDie, chip: Omit<TimedChip, 'check'>, program: TesterProgram): string {
  const verilog = timedVerilog({ ...chip, check: defect.kind === 'hold' ? 'hold' : 'setup', defects: [defect] });
  return logOf({ ...die, defects: [] }, { verilog, top: chip.top, program });
}
