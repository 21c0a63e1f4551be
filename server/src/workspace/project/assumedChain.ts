import { ASSUMED_SCAN, withAssumedScan } from '../../design/assumedScan.ts';
import type { Circuit } from '../../design/circuit.ts';
import type { TesterProgram } from '../../patterns/program.ts';

/** Patterns for a netlist without scan may ask for a chain to be assumed. */
export function circuitFor(circuit: Circuit, { signals }: TesterProgram): Circuit {
  return signals.some(({ name }) => name === ASSUMED_SCAN.enable) ? withAssumedScan(circuit) : circuit;
}
