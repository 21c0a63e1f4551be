/** The designs of the functional benchmark, and defects for them that Icarus injects. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { BoardStage, Chip, Cycle } from '../../examples/make/board.ts';
import { cellOf, driverOf, pinName } from '../../server/src/design/lookup.ts';
import { ProblemList } from '../../server/src/formats/problems.ts';
import { Random } from '../../server/src/formats/random.ts';
import { blocksOf } from '../../server/src/functional/rank/blocks.ts';
import type { TraceSetting } from '../../server/src/workspace/functional/analyses.ts';
import type { LoadedProject } from '../../server/src/workspace/project/loadProject.ts';
import type { VerilogDefect } from '../../test/support/icarusDefects.ts';
import { loadOrFail } from '../support.ts';

export interface Board extends Chip, TraceSetting {
  readonly loaded: LoadedProject;
}

export function loadBoard(example: string): Board {
  const folder = fileURLToPath(new URL(`../../examples/${example}`, import.meta.url));
  const loaded = loadOrFail(folder);
  const verilog = [join(folder, 'cells.v'), ...loaded.project.netlist]
    .map((file) => readFileSync(file, 'utf8'))
    .join('\n');
  return { loaded, circuit: loaded.circuit, verilog, options: {}, problems: new ProblemList() };
}

/** Longer than the clock period, so that the edge is a cycle late. */
const DELAY_NS = 120;

/**
 * Each block in turn, however small, gets a stuck-at, a bridge or a late edge on a gate's output. None is on a clock
 * or the scan path, where any scan test would catch it.
 */
export function* defectsOf(
  { circuit, loaded }: Board,
  seed: number,
): Generator<{ block: string; defect: VerilogDefect }> {
  const random = new Random(seed);
  const isGate = (net: number): boolean => cellOf(circuit, driverOf(circuit, net)).kind === 'combinational';
  const pinOf = (net: number): string => pinName(circuit, circuit.nets.driver[net]);
  const blocks = blocksOf(circuit, 1)
    .map(({ block, nets }) => ({
      block,
      gates: nets.filter((net) => isGate(net) && !loaded.tests[0].model.shiftNets[net]),
      stored: nets.filter((net) => !isGate(net)),
    }))
    .filter(({ gates }) => gates.length > 0);
  for (let round = 0; ; round++) {
    for (const [index, { block, gates, stored }] of blocks.entries()) {
      const pin = pinOf(random.pick(gates));
      const kind = (round + index) % 3;
      // A flip-flop as the aggressor makes no loop, which a simulation without delays could not leave.
      if (kind === 1 && stored.length > 0)
        yield {
          block,
          defect: { kind: 'bridge', rule: 'dominant', pins: [pinOf(random.pick(stored)), pin] },
        };
      else if (kind === 2)
        yield {
          block,
          defect: {
            kind: 'transition',
            pin,
            edge: random.pick(['rise', 'fall'] as const),
            delayNs: DELAY_NS,
          },
        };
      else yield { block, defect: { kind: 'stuck-at', pin, value: random.pick([0, 1] as const) } };
    }
  }
}

const DATAPATH_CHAIN = 56;
const STAGE_CYCLES = 40;

/** For examples/datapath, whose units never rest. Most have no reset, so each stage starts by shifting in zeros. */
export function datapathStages(seed: number): BoardStage[] {
  const random = new Random(seed);
  const [WRITE, IMMEDIATE, ACCUMULATE, SET_LIMIT] = [1 << 12, 1 << 13, 1 << 14, 3 << 14];
  const load = (): number => WRITE | IMMEDIATE | (random.below(4) << 9);
  const inBank = (bank: number): number => (random.below(4) + 4 * bank) * ((1 << 3) | (1 << 9));
  const stage = (name: string, check: string, cycleOf: (cycle: number) => Cycle): BoardStage => ({
    name,
    checks: [check],
    setUp: new Array(DATAPATH_CHAIN).fill({ reset_n: 1, scan_enable: 1 }),
    cycles: Array.from({ length: STAGE_CYCLES }, (_, cycle) => ({
      reset_n: 1,
      data_in: random.below(256),
      ...cycleOf(cycle),
    })),
  });
  return [
    stage('immediate', 'result', () => ({ instruction: IMMEDIATE | random.below(8) })),
    stage('bank0', 'result', () => ({ instruction: WRITE | IMMEDIATE | inBank(0) })),
    stage('bank1', 'result', () => ({ instruction: WRITE | IMMEDIATE | inBank(1) })),
    stage('flags', 'flags', (cycle) => ({ instruction: cycle < 12 ? load() : random.below(1 << 9) })),
    stage('multiply', 'monitor', () => ({ instruction: ACCUMULATE | load() | (random.below(4) << 3) })),
    stage('filter', 'monitor', () => ({ view: 1, sample: random.below(256) })),
    stage('peak', 'monitor', (cycle) => ({
      view: 2,
      sample: random.below(256),
      instruction: cycle % 6 ? 0 : SET_LIMIT,
    })),
    stage('checksum', 'monitor', () => ({ view: 3, instruction: IMMEDIATE })),
    stage('timer', 'interrupt', (cycle) => ({
      instruction: cycle % 20 ? 0 : SET_LIMIT,
      data_in: 3 + random.below(8),
    })),
  ];
}
