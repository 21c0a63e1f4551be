/** All that the die page's panels draw from: the selection, and the host's answers about it. */
import {
  type Annotations,
  type ConeRequest,
  type DiePage,
  type EvidenceRequest,
  type ExportFormat,
  FOLDED,
  type Selection,
  type Unfolding,
} from '../../../server/src/protocol/pages.ts';
import type { Candidate, ReportedDefect } from '../../../server/src/protocol/report.ts';
import { patternToShow } from '../../../server/src/views/drawing/patterns.ts';
import { type Asked, send, useAnswer, useLatest, useSaved } from '../host.ts';
import { type Stepper, useStepper } from './PatternStepper.tsx';
import { useSelection } from './useSelection.ts';

export interface ShownDie {
  readonly page: DiePage;
  readonly annotations: Annotations;
  readonly hasFailures: boolean;
  readonly selection: Selection;
  /** The selected ones. Absent for a die with no suspect. */
  readonly defect?: ReportedDefect;
  readonly candidate?: Candidate;
  /** The selected defect's chain, which is drawn in place of a cone. */
  readonly chain?: DiePage['chains'][number];
  readonly evidence: Asked<EvidenceRequest>;
  readonly cone: Asked<ConeRequest>;
  readonly stepper: Stepper;
  readonly unfolding: Unfolding;
  select(selection: Selection): void;
  setUnfolding(unfolding: Unfolding): void;
  exportAs(format: ExportFormat): void;
}

/** What the user has opened up lasts while they step through patterns, but not to another candidate. */
function useUnfolding({ defect, candidate }: Selection): [Unfolding, (unfolding: Unfolding) => void] {
  const owner = `${defect} ${candidate}`;
  const [kept, keep] = useSaved('unfolding', { owner, unfolding: FOLDED });
  return [kept.owner === owner ? kept.unfolding : FOLDED, (unfolding) => keep({ owner, unfolding })];
}

export function useDie(page: DiePage): ShownDie {
  const { report } = page;
  const [chosen, select] = useSelection(report);
  const [unfolding, setUnfolding] = useUnfolding(chosen);
  const choice = { defect: chosen.defect, candidate: chosen.candidate };
  const defect = report.defects.at(choice.defect);
  const chain = page.chains.find(({ name }) => name === defect?.chainLikelihood?.chain);

  const hasFailures = report.failingBits > 0 && report.verdict !== 'not-diagnosed';
  const evidence = useAnswer(hasFailures ? { kind: 'evidence', ...choice } : undefined);
  const pattern = evidence.answered && patternToShow(evidence.answered.answer, chosen);
  const selection = { ...choice, ...pattern };
  const annotations = useLatest('annotations')?.annotations ?? {
    listed: report.defects.map(({ candidates }) => [...candidates.keys()]),
    separable: [],
    lab: [],
  };
  return {
    page,
    annotations,
    hasFailures,
    selection,
    defect,
    candidate: defect?.candidates[choice.candidate],
    chain,
    evidence,
    cone: useAnswer(pattern && !chain ? { kind: 'cone', ...choice, ...pattern, unfolding } : undefined),
    stepper: useStepper(evidence.answered?.answer, selection, select),
    unfolding,
    select,
    setUnfolding,
    exportAs: (format) => send({ kind: 'export', format, selection, unfolding }),
  };
}
