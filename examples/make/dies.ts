/** The examples' failing dies: what is wrong with each, and the log that Icarus gives for it. */
import { writeLog } from '../../server/src/patterns/logs/writeLog.ts';
import { failuresInIcarus, type IcarusRun } from '../../test/support/icarus.ts';
import type { VerilogDefect } from '../../test/support/icarusDefects.ts';

export interface ExampleDie {
  /** Within the example's folder. */
  readonly log: string;
  readonly at: readonly [x: number, y: number];
  readonly defects: readonly VerilogDefect[];
}

export const WAFER = { lot: 'EX42', wafer: '7' };

/** The tester's fail memory; only a broken chain fills it. */
const LOGGED_FAILURES = 1000;

export const PLAIN_DIES: readonly ExampleDie[] = [
  {
    log: 'logs/stuck-at.log',
    at: [3, 7],
    defects: [{ kind: 'stuck-at', pin: 'alu/adder/u_sum3_n1/Y', value: 0 }],
  },
  {
    log: 'logs/bridge.log',
    at: [8, 2],
    defects: [
      {
        kind: 'bridge',
        pins: ['mac/multiplier/u_product6/Y', 'alu/shifter/u_rotated3/Y'],
        rule: 'wired-and',
      },
    ],
  },
  {
    log: 'logs/open.log',
    at: [5, 11],
    defects: [{ kind: 'open', pins: ['bank0/u_read_a3/S', 'bank0/u_read_a5/S'] }],
  },
  {
    log: 'logs/cell.log',
    at: [10, 6],
    defects: [{ kind: 'cell', pin: 'operands/u_a3_next/Y', when: { A: 1, B: 0, S: 1 } }],
  },
  {
    log: 'logs/three-defects.log',
    at: [1, 5],
    defects: [
      { kind: 'stuck-at', pin: 'filter/tap1/adder/u_sum4_n2/Y', value: 1 },
      { kind: 'stuck-at', pin: 'mac/multiplier/u_product9/A', value: 0 },
      { kind: 'bridge', pins: ['bank1/u_read_b2/Y', 'peak/u_swing4/Y'], rule: 'wired-or' },
    ],
  },
  {
    log: 'logs/broken-chain.log',
    at: [12, 9],
    defects: [{ kind: 'stuck-at', pin: 'mac/total9_reg/SI', value: 1 }],
  },
  {
    log: 'logs/at-speed/transition.log',
    at: [6, 4],
    defects: [{ kind: 'transition', pin: 'filter/tap0/adder/u_sum3_n1/Y', edge: 'rise' }],
  },
];

export const COMPRESSED_DIES: readonly ExampleDie[] = [
  {
    log: 'logs/stuck-at.log',
    at: [4, 9],
    defects: [{ kind: 'stuck-at', pin: 'core/filter/tap1/adder/u_sum3_n1/Y', value: 0 }],
  },
  {
    log: 'logs/bridge.log',
    at: [9, 3],
    defects: [
      {
        kind: 'bridge',
        pins: ['core/mac/multiplier/u_product6/Y', 'core/bank1/u_read_b2/Y'],
        rule: 'wired-or',
      },
    ],
  },
  {
    log: 'logs/broken-chain.log',
    at: [2, 6],
    defects: [{ kind: 'stuck-at', pin: 'core/mac/total9_reg/SI', value: 0 }],
  },
];

export function logOf({ at: [x, y], defects }: ExampleDie, bench: IcarusRun): string {
  const failures = failuresInIcarus({ ...bench, defects });
  return writeLog(bench.program, {
    failures: failures.slice(0, LOGGED_FAILURES),
    isTruncated: failures.length > LOGGED_FAILURES,
    identity: { ...WAFER, x, y },
  });
}
