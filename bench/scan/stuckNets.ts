/** Dies of the gated chip with one stuck net, and whether a report names it. */
import type { Die, TesterBit } from '../../server/src/patterns/die.ts';
import type { TesterProgram } from '../../server/src/patterns/program.ts';
import type { Candidate } from '../../server/src/protocol/report.ts';
import { type Chip, outputOf } from './gatedChip.ts';

/** The tester stops logging when its buffer is full. */
export function loggedDie(program: TesterProgram, failures: readonly TesterBit[], buffer: number): Die {
  const cut = failures.at(buffer);
  const result = {
    test: 0,
    log: 'die',
    failures: failures.slice(0, buffer).map((bit) => ({ ...bit, line: 1 })),
    unrecorded: cut ? [{ firstCycle: cut.cycle, endCycle: program.cycles }] : [],
  };
  return { log: 'die', results: [result], currents: [], problems: [] };
}

/** The scan cell that stands for a link of a chain: the one before it, or for the link from scan-in, the one after. */
function scanCellFor(chip: Chip, net: string): string | undefined {
  const driver = chip.netlist.find((cell) => outputOf(cell) === net);
  if (driver?.type === 'SDFFR') return driver.name;
  if (driver?.type === 'LOCKUP') return scanCellFor(chip, driver.pins.D);
  return chip.netlist.find(({ pins }) => pins.SI === net)?.name;
}

export function namesNet(chip: Chip, { sites }: Candidate, net: string): boolean {
  const cell = scanCellFor(chip, net);
  return sites.some((site) => (site.chain === undefined ? site.net === net : site.instance === cell));
}
