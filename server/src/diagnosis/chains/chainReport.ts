/** Writes up one broken chain: ranges of cells that tie, and the likelihood along the chain. */

import { acrossInversions, type ChainFault } from '../../defects/chain/forces.ts';
import type { Placement } from '../../defects/chain/locate.ts';
import { instanceName, netName } from '../../design/lookup.ts';
import type { Candidate, ReportedDefect, ReportedSite } from '../../protocol/report.ts';
import type { ChainDefect } from '../../simulation/defect.ts';
import { reportedInstance, reportedSite } from '../evidence/reportedSite.ts';
import type { Scene } from '../evidence/symptoms.ts';
import { MOST_CERTAIN, reasonFor, rounded } from '../report/candidates.ts';

const COST_PER_MISMATCH = 5;
/** An intermittent fault that could have corrupted a bit, and did not, is slightly less likely. Such bits are far from independent. */
const UNSURE_TEMPER = 0.02;
const MOST_FOR_UNSURE = 3;
const LISTED = 0.02;

export function defectOf({ chain, behaviour, lowest, inCell, intermittent }: ChainFault): ChainDefect {
  const defect: ChainDefect = {
    kind: 'chain',
    chain: chain.name,
    cell: lowest,
    behaviour: acrossInversions(chain, lowest, behaviour),
  };
  return { ...defect, ...(inCell ? { inCell } : {}), ...(intermittent ? { intermittent } : {}) };
}

export interface ChainContext {
  readonly scene: Scene;
  /** The die's other broken chains, each at its best position. */
  readonly others: readonly ChainDefect[];
  readonly sharedDriver: number | undefined;
  /** The chance that the chain and behaviour are the right ones. */
  readonly confidence: number;
}

export function reportChain(
  context: ChainContext,
  placements: readonly Placement[],
): { reported: ReportedDefect; defects: ChainDefect[] } {
  const [{ fault, wrong: fewest }] = placements;
  const { chain, intermittent } = fault;
  const unsure = (placement: Placement): number => placement.unsureFailed + placement.unsurePassed;
  const leastUnsure = Math.min(...placements.map(unsure));
  const weights = placements.map((placement) => {
    const forUnsure = intermittent
      ? Math.min(MOST_FOR_UNSURE, UNSURE_TEMPER * (unsure(placement) - leastUnsure))
      : 0;
    return Math.exp(-COST_PER_MISMATCH * (placement.wrong - fewest) - forUnsure);
  });
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const byCell = Array.from(chain.cells, () => 0);
  placements.forEach((placement, index) => {
    byCell[cellOf(placement)] += weights[index] / total;
  });

  const ties = [...new Set(placements.map(({ wrong }) => wrong))]
    .map((wrong) => {
      const members = placements
        .filter((placement) => placement.wrong === wrong)
        .sort((a, b) => a.fault.lowest - b.fault.lowest);
      return {
        members,
        probability: placements.reduce(
          (sum, placement, index) => sum + (placement.wrong === wrong ? weights[index] / total : 0),
          0,
        ),
      };
    })
    .filter(({ members, probability }, index) => index === 0 || probability / members.length >= LISTED);
  const defects = ties.map(({ members }) => defectOf(members[members.length >> 1].fault));
  const candidates = ties.map(({ members, probability }, index) =>
    candidateOf(context, members, defects[index], probability),
  );
  return {
    reported: {
      candidates,
      chainLikelihood: { chain: chain.name, byCell: byCell.map(rounded) },
    },
    defects,
  };
}

/** The link from scan-in belongs to the last cell. */
const cellOf = ({ fault }: Placement): number => Math.min(fault.lowest, fault.chain.cells.length - 1);

function candidateOf(
  { scene, others, sharedDriver, confidence }: ChainContext,
  members: readonly Placement[],
  defect: ChainDefect,
  probability: number,
): Candidate {
  const { circuit, layout } = scene.subject;
  const { chain, behaviour, intermittent } = members[0].fault;
  const words = (cell: number): string =>
    `${intermittent ? 'intermittently ' : ''}${acrossInversions(chain, cell, behaviour).replaceAll('-', ' ')}`.replace(
      'hold',
      'a hold violation',
    );
  const cells = [...new Set(members.map(cellOf))];
  const sites = cells.map(
    (cell): ReportedSite => ({
      chain: chain.name,
      cell,
      ...reportedInstance(circuit, circuit.states.instance[chain.cells[cell]], words(cell)),
    }),
  );

  scene.assume(others);
  const without = scene.agreement();
  const fit = scene.suppose([defect], () => scene.agreement());
  const counts = { explained: Math.max(0, without.unexplained - fit.unexplained), ...fit };
  const misfit =
    (fit.unexplained + fit.mispredicted) / Math.max(1, without.unexplained + without.mispredicted);
  const where =
    cells.length === 1 ? `cell ${cells[0]}` : `one of cells ${cells[0]} to ${cells[cells.length - 1]}`;
  const next = chain.cells[cells[0] - 1];
  const link =
    cells.length === 1 && !defect.inCell && next !== undefined
      ? `, on its link to ${instanceName(circuit, circuit.states.instance[next])}`
      : '';
  const shared =
    sharedDriver === undefined
      ? ''
      : `, perhaps through ${netName(circuit, sharedDriver)}, which feeds all the broken chains and no other,`;
  return {
    kind: 'chain',
    probability: rounded(probability * confidence * MOST_CERTAIN * Math.max(0.05, 1 - 4 * misfit)),
    sites,
    ...(layout?.geometry
      ? { wires: cells.flatMap((cell) => layout.outlineOfCell(circuit.states.instance[chain.cells[cell]])) }
      : {}),
    ...counts,
    match: misfit === 0 && !intermittent ? 'exact' : 'stand-in',
    reason: reasonFor(
      `A break in chain ${chain.name} at the output of ${where}${link} (${words(cells[0])})${shared}`,
      counts,
      others.length === 0,
    ),
    ...(intermittent ? { activity: Number(intermittent.activity.toPrecision(2)) } : {}),
    ...(sharedDriver === undefined
      ? {}
      : { sharedDriver: reportedSite(circuit, { net: sharedDriver }, 'feeds every broken chain') }),
  };
}
