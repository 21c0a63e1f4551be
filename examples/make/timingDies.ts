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
    at: [9, 10],
    defect: { kind: 'small-delay', pin: 'mac/multiplier/u_product7/Y', edge: 'rise', sizeNs: 0.9 },
  },
  {
    log: 'logs/at-speed/slow-cells.log',
    at: [11, 3],
    defect: { kind: 'slow-cells', cellType: 'XOR2', factor: 2.6 },
  },
  { log: 'logs/hold.log', at: [4, 1], defect: { kind: 'hold', instance: 'operands/a3_reg', skewNs: 0.4 } },
];

export function timingLogOf(
  { defect, ...die }: TimingDie,
  chip: Omit<TimedChip, 'check'>,
  program: TesterProgram,
): string {
  const verilog = timedVerilog({
    ...chip,
    check: defect.kind === 'hold' ? 'hold' : 'setup',
    defects: [defect],
  });
  return logOf({ ...die, defects: [] }, { verilog, top: chip.top, program });
}
