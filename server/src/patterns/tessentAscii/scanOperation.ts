/** A load or an unload of Tessent ASCII patterns: a procedure's cycles, and the data of its chains. */
import { InputError, plural, quoted } from '../../formats/problems.ts';
import type { AsciiChain } from '../../formats/tessentAscii/setup.ts';
import type { Location } from '../../protocol/problem.ts';
import type { EventCycle } from './cycles.ts';
import type { ScanData } from './cycleWriter.ts';

type Side = 'load' | 'unload';

export interface ScanOperation extends Location {
  readonly cycles: readonly EventCycle[];
  readonly data: Record<Side, Map<AsciiChain, string>>;
}

/** The cycle's clocks and controls, without its scan data. */
function controlsOf({ edges, shifts }: EventCycle): string {
  const fixed = edges.map((edge) => [...edge].filter(([, value]) => typeof value === 'string').sort());
  return `${shifts} ${JSON.stringify(fixed)}`;
}

/** Both at once, if their procedures differ only in that one forces the scan-ins and the other measures. */
export function overlap(unload: ScanOperation, load: ScanOperation): ScanOperation | undefined {
  const isAlike =
    unload.cycles.length === load.cycles.length &&
    [...unload.data.unload.keys()].every((chain) => load.data.load.has(chain)) &&
    load.cycles.every((cycle, at) => controlsOf(cycle) === controlsOf(unload.cycles[at]));
  if (!isAlike) return undefined;
  const cycles = load.cycles.map((cycle, at) => ({ ...cycle, measures: unload.cycles[at].measures }));
  return { ...load, cycles, data: { load: load.data.load, unload: unload.data.unload } };
}

/** How many bits of the chain's data the cycles take. */
function bitsTaken(cycles: readonly EventCycle[], chain: AsciiChain, side: Side): number {
  const takes = ({ edges, measures }: EventCycle): boolean =>
    side === 'load'
      ? edges.some((edge) => edge.get(chain.scanIn) === chain)
      : measures.get(chain.scanOut)?.value === chain;
  return cycles.filter(takes).reduce((sum, { shifts = 1 }) => sum + shifts, 0);
}

/** A procedure's shift count may be a placeholder, so the longest shift grows to take all the data. Throws InputError. */
export function withShiftsFor(operation: ScanOperation): ScanOperation {
  const { cycles, data } = operation;
  const longest = cycles.reduce((most, { shifts = 0 }) => Math.max(most, shifts), 0);
  const main = cycles.findLast(({ shifts }) => shifts === longest);
  let lacking = 0;
  for (const side of ['load', 'unload'] as const) {
    for (const [chain, bits] of data[side]) {
      if (!main || bitsTaken([main], chain, side) === 0) {
        const message = `Chain ${quoted(chain.name)} is given ${plural(bits.length, 'bit')}, but this procedure does not ${side} it.`;
        throw new InputError(operation, message);
      }
      lacking = Math.max(lacking, bits.length - bitsTaken(cycles, chain, side));
    }
  }
  return {
    ...operation,
    cycles: cycles.map((cycle) => (cycle === main ? { ...cycle, shifts: longest + lacking } : cycle)),
  };
}

/** A short chain gets X at the front of a load, and at the end of an unload. */
export function scanDataOf({ cycles, data }: ScanOperation): ScanData {
  const left: ScanOperation['data'] = { load: new Map(), unload: new Map(data.unload) };
  for (const [chain, bits] of data.load)
    left.load.set(chain, bits.padStart(bitsTaken(cycles, chain, 'load'), 'X'));
  return (chain, side, count) => {
    const bits = left[side].get(chain) ?? '';
    left[side].set(chain, bits.slice(count));
    return bits.slice(0, count).padEnd(count, 'X');
  };
}
