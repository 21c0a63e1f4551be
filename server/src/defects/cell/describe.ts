/** A cell defect in the report's words. */
import type { Circuit } from '../../design/circuit.ts';
import { cellOf, netName, pinsOf } from '../../design/lookup.ts';
import { flipFlopFunctionOf } from '../../design/transistors/flipFlop.ts';
import type { Description } from '../../diagnosis/evidence/hypothesis.ts';
import { reportedInstance, reportedSite } from '../../diagnosis/evidence/reportedSite.ts';
import type { ReportedSite } from '../../protocol/report.ts';
import type { CellDefect, Upset } from '../../simulation/defect.ts';
import { upsetsOf } from './forces.ts';

/** A cell as it is seen from one of its nets: by its name from its output, and by the pin from an input. */
export function siteOnCell(circuit: Circuit, instance: number, net: number, behaviour: string): ReportedSite {
  if (net < 0) return reportedInstance(circuit, instance, behaviour);
  const pin = pinsOf(circuit, instance, 'input').find((own) => circuit.pins.net[own] === net);
  return pin === undefined
    ? { net: netName(circuit, net), ...reportedInstance(circuit, instance, behaviour) }
    : reportedSite(circuit, { net, pin }, behaviour);
}

export function describeCell(circuit: Circuit, defect: CellDefect, place: number): Description {
  const { instance } = defect;
  const { pins, kind } = cellOf(circuit, instance);
  const inputs = pins.filter((pin) => pin.direction === 'input').map(({ name }) => name);
  const bits = kind === 'flip-flop' ? [...inputs, 'stored'] : inputs;
  // A flip-flop's clock and resets are the same in every row, and are left out.
  const rows = kind === 'flip-flop' ? flipFlopFunctionOf(circuit, instance)?.rows : undefined;
  const isTold = (bit: number): boolean =>
    !rows || bit === inputs.length || rows.includes(rows[0] ^ (1 << bit));
  const textsOf = (upsets: readonly Upset[]): string[] =>
    [...new Set(upsets.map(({ row }) => row))]
      .sort((a, b) => a - b)
      .map((row) =>
        bits.flatMap((name, bit) => (isTold(bit) ? `${name}=${(row >> bit) & 1}` : [])).join(' '),
      );
  const upsets = upsetsOf(defect);
  const isOnOutput = ({ sites }: Upset): boolean =>
    kind === 'flip-flop' ||
    sites.some(({ net }) => circuit.pins.instance[circuit.nets.driver[net]] === instance);
  const parts = {
    [kind === 'flip-flop' ? 'wrong capture' : 'wrong output']: upsets.filter(
      (upset) => isOnOutput(upset) && upset.holding === undefined,
    ),
    'stale output': upsets.filter(({ holding }) => holding !== undefined),
    'overpowered input': upsets.filter((upset) => !isOnOutput(upset)),
  };
  const behaviour = Object.entries(parts)
    .flatMap(([what, own]) => (own.length > 0 ? `${what} for ${textsOf(own).join(', ')}` : []))
    .join('; ');
  const summary = `${behaviour.startsWith('o') ? 'An' : 'A'} ${behaviour}`;
  return {
    sites: [siteOnCell(circuit, instance, place, behaviour)],
    summary,
    summaryOfTie: ({ length }) =>
      length > 1 ? 'A wrong output of one of these cells, for the inputs given for each,' : summary,
    details: { failingInputs: textsOf(upsets) },
  };
}
