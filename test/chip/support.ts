import { chipText, gatedChip, outputOf, TOP } from '../../bench/scan/gatedChip.ts';
import { CAPTURE_PERIOD_NS, CHIP_MODELS, gatedProject } from '../../bench/scan/gatedProject.ts';
import { loggedDie } from '../../bench/scan/stuckNets.ts';
import { diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { Random } from '../../server/src/formats/random.ts';
import { failuresInIcarus } from '../support/icarus.ts';

export const chip = gatedChip({ channels: 2, chains: 8, cells: 12, gatesPerCell: 4, layers: 3 });
export const stuckAtProject = () => gatedProject(chip, 32);
export const atSpeedProject = () => gatedProject(chip, 32, { isAtSpeed: true });

export const STUCK_SITES = [
  ['a clock leaf', 'clk_leaf0_2', 0, true],
  ['a clock branch', 'clk_row1', 1, true],
  ['a clock gate', 'clk_gated0', 0, true],
  ["a clock gate's enable", 'enable1', 0],
  ["a clock gate's test enable", 'u_clk_gated1/TE', 0],
  ['a scan-enable leaf', 'scan_enable_leaf1_1', 0, true],
  ['a scan-enable branch', 'scan_enable_row0', 1],
  ['a reset leaf', 'reset_n_leaf0_1', 0, true],
  ['a lock-up latch', 'lockup3', 1],
  ["a flip-flop's clock", 'u_q2_4/CK', 0],
  ["a flip-flop's scan-enable", 'u_q5_8/SE', 0],
  ["a flip-flop's scan-enable", 'u_q5_8/SE', 1],
  ["a flip-flop's reset", 'u_q6_3/RN', 0],
  ['a Q that feeds logic and the chain', 'q4_7', 1],
  ['the decompressor', 'ring4', 0],
  ["the decompressor's clear", 'running', 1],
  ["the codec's update", 'update', 0],
  ['the phase shifter', 'chain_in2b', 1],
  ["the codec's clock", 'codec_clk_root', 0],
  ['the compactor', 'parity1a', 0],
  ['a mask bit', 'mask2', 1],
  ['a mask bit', 'mask5', 0],
  ["a mask bit's update", 'u_mask3_next/S', 0],
  ['the mask shift register', 'pending4', 1],
].map(([what, site, value, isTree]) => ({ what, site, value, isTree }));

export const lateClock = (net) => ({ kind: 'transition', pin: `u_${net}/Y`, edge: 'rise', delayNs: 1 });

/** It falls between the two pulses, which follow a slow cycle of 100 ns. */
export const slowEnable = (net) => ({ ...lateClock(net), edge: 'fall', delayNs: 100 + CAPTURE_PERIOD_NS });

const STORED = { DFF: 'Q', SDFFR: 'Q', LOCKUP: 'Q', CLKGATE: 'enabled' };
const random = new Random(1);

/** By cell: the bit that it powers up with. */
export const POWER_UP = new Map(
  chip.netlist.filter(({ type }) => type in STORED).map(({ name }) => [name, random.below(2)]),
);

/** Set once the stuck nets and the clock gates have made their edges from X, unless a stuck pin decides the bit. */
const powerUpText = chip.netlist
  .filter(({ name }) => POWER_UP.has(name))
  .map(({ type, name }) => {
    const isFree = { DFF: '1', SDFFR: `${name}.RN !== 0` }[type] ?? `${name}.CK !== 0`;
    return `initial #${type.includes('DFF') ? 0.6 : 0.3} if (${isFree}) ${name}.${STORED[type]} = ${POWER_UP.get(name)};`;
  })
  .join('\n');

/** Logic is slower than any skew, as on silicon, so that only shifts can race. */
const models = CHIP_MODELS.replaceAll('SE ? SI : D', 'SE ? SI : late').replace(
  /(module SDFF\w* [^;]*;)/g,
  '$1 wire #2 late = D;',
);

/** Sites are nets or `instance/pin`, as for `inject`, each with its stuck value. */
export function icarusLog({ tests: [{ program }] }, stuck, defects = []) {
  const tied = ({ name, pins }) =>
    Object.fromEntries(
      Object.entries(pins).map(([pin, net]) => [
        pin,
        `${name}/${pin}` in stuck ? `1'b${stuck[`${name}/${pin}`]}` : net,
      ]),
    );
  const netlist = chip.netlist.map((cell) => ({ ...cell, pins: tied(cell) }));
  const forces = Object.entries(stuck)
    .filter(([site]) => !site.includes('/'))
    .map(([net, value]) => `initial force ${net} = 1'b${value};`);
  const verilog = models + chipText({ ...chip, netlist }, [powerUpText, ...forces].join('\n'));
  return failuresInIcarus({ verilog, top: TOP, program, defects }).map(({ cycle, signal }) => ({
    cycle,
    signal,
  }));
}

export const dieWithLog = (project, failures, buffer = Number.POSITIVE_INFINITY) =>
  loggedDie(project.tests[0].program, failures, buffer);

export const diagnoseLog = (project, failures, buffer) =>
  diagnoseDie(project, dieWithLog(project, failures, buffer));

/** The scan cells that a net of a tree reaches through buffers and clock gates, read from the netlist. */
export function scanCellsBelow(net) {
  return chip.netlist.flatMap((cell) => {
    const { A, CK, TE, SE, RN } = cell.pins;
    if (![A, CK, TE, SE, RN].includes(net)) return [];
    if (cell.type === 'SDFFR') return [cell.name];
    return cell.type.startsWith('CLK') ? scanCellsBelow(outputOf(cell)) : [];
  });
}
