/** A control defect in the report's words. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { cellPinOf, driverOf, instanceName, pinName } from '../../design/lookup.ts';
import type { Description } from '../../diagnosis/evidence/hypothesis.ts';
import { reportedSite } from '../../diagnosis/evidence/reportedSite.ts';
import { plural } from '../../formats/problems.ts';
import type { SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import { CARRIES_DATA, PULSES, shiftSignalsOf } from '../../simulation/cycles/shiftSignals.ts';
import type { ControlDefect } from '../../simulation/defect.ts';
import { reportedScanCell, type ScanCell, summaryOfCells } from '../common/scanCells.ts';
import { cellsFedBy } from './shiftPath.ts';

const WORDS = {
  'stuck-at-0': 'stuck at 0',
  'stuck-at-1': 'stuck at 1',
  'late-clock': 'late, so that shifts race',
  'slow-enable': 'too slow for the launch',
};

export function describeControl(
  circuit: Circuit,
  test: SimulatedTest,
  { site, behaviour }: ControlDefect,
  scanCell?: ScanCell,
): Description {
  const words = WORDS[behaviour];
  if (scanCell) {
    const onPin = `${cellPinOf(circuit, site.pin as number).name} ${words}`;
    const reported = {
      ...reportedScanCell(circuit, scanCell, onPin),
      pin: pinName(circuit, site.pin as number),
    };
    return {
      sites: [reported],
      summary: summaryOfCells(scanCell.chain, [reported]),
      summaryOfTie: (sites) => summaryOfCells(scanCell.chain, sites),
    };
  }
  const fed = cellsFedBy(circuit, test.model, site);
  const flipFlops = fed.reduce((sum, { cells }) => sum + cells.length, 0);
  const signal = shiftSignalsOf(circuit, test)[site.net];
  const role =
    signal === PULSES ? 'A clock' : signal === CARRIES_DATA ? 'A net of the scan logic' : 'A control net';
  const extent =
    flipFlops > 0 ? ` that feeds ${plural(flipFlops, 'flip-flop')} in ${plural(fed.length, 'chain')}` : '';
  const affects = fed.map(({ chain, cells }) => {
    const ends = [...new Set([cells[0], cells[cells.length - 1]])];
    const nameOf = (cell: number): string =>
      instanceName(circuit, circuit.states.instance[chain.cells[cell]]);
    return { chain: chain.name, cells, ends: ends.map(nameOf) };
  });
  const driver = driverOf(circuit, site.net);
  const instance =
    behaviour === 'late-clock' && driver !== NONE ? { instance: instanceName(circuit, driver) } : {};
  return {
    sites: [{ ...reportedSite(circuit, site, words), ...instance }],
    summary: `${role}${extent}, ${words},`,
    summaryOfTie: () => 'A defect on the shift path, as given for each site,',
    details: flipFlops > 0 ? { affects } : {},
  };
}
