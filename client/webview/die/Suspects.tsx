/** The die's defects and their rival candidates. The selected one is spelled out. */
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { LabFinding } from '../../../server/src/protocol/lab.ts';
import type { Choice } from '../../../server/src/protocol/pages.ts';
import type { Candidate, DieReport, ReportedSite } from '../../../server/src/protocol/report.ts';
import {
  APPROXIMATE,
  behaviourText,
  equivalentsText,
  pathOf,
  placesOf,
  shortBehaviour,
} from '../../../server/src/views/drawing/suspectWording.ts';
import { NO_SITE, plural, siteName } from '../../../server/src/views/drawing/wording.ts';
import { Chance, CopyButton, DefectBadge, Icon, SourceLink, WholeName } from '../controls.tsx';
import { isInEditor, send } from '../host.ts';
import { LabResult } from './LabResult.tsx';
import type { ShownDie } from './useDie.ts';

const SITES_AT_FIRST = 5;

const NO_SUSPECTS: Partial<Record<DieReport['verdict'], string>> = {
  passed: 'This die passed every pattern in its log.',
  'not-diagnosed': 'This die was not diagnosed, because of the problem above.',
  'no-good-explanation':
    'No defect explains these failures better than tester noise would. Check that the log belongs to these patterns.',
};

interface Props {
  readonly die: ShownDie;
  readonly tabBar: JSX.Element;
}

export function Suspects({ die, tabBar }: Props): JSX.Element {
  const { selection, annotations } = die;
  const { report } = die.page;
  const list = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const [box, row] = [list.current, list.current?.querySelector<HTMLElement>('.selected')];
    if (!box || !row) return;
    const isInView =
      row.offsetTop >= box.scrollTop && row.offsetTop + row.offsetHeight <= box.scrollTop + box.clientHeight;
    if (!isInView) box.scrollTop = row.offsetTop - 32;
  }, [selection.defect, selection.candidate]);
  return (
    <section class="panel suspects" aria-label="Suspects">
      <div class="toolbar">{tabBar}</div>
      <div class="scroll" ref={list}>
        {report.problems.map((problem) => (
          <p class={`problem ${problem.severity}`} key={problem.message}>
            <Icon name={problem.severity} /> {problem.message} <SourceLink at={problem} />
          </p>
        ))}
        {report.defects.length === 0 && <p class="empty">{NO_SUSPECTS[report.verdict]}</p>}
        {report.defects.map(({ candidates }, defect) => (
          <div key={defect} class="defect">
            <h3>
              <DefectBadge defect={defect} />
              <span class="grow">
                Defect {defect + 1}{' '}
                <span class="muted">explains {plural(candidates[0].explained, 'bit')}</span>
              </span>
              {annotations.separable.includes(defect) && (
                <button
                  type="button"
                  class="link"
                  title="Write patterns that tell these suspects apart"
                  onClick={() => send({ kind: 'refine', defect })}
                >
                  Tell apart…
                </button>
              )}
            </h3>
            {annotations.listed[defect]?.map((rank) => (
              <CandidateRow
                key={rank}
                candidate={candidates[rank]}
                choice={{ defect, candidate: rank }}
                finding={annotations.lab[defect]?.[rank] ?? {}}
                isSelected={defect === selection.defect && rank === selection.candidate}
                onChoose={() => choose(die, { defect, candidate: rank })}
              />
            ))}
            {annotations.listed[defect]?.length < candidates.length && (
              <p class="status muted">
                {candidates.length - annotations.listed[defect].length} more under the lowest probability that
                you have set
              </p>
            )}
          </div>
        ))}
      </div>
    </section>
  );
}

/** Rivals are best compared on one pattern; another defect has patterns of its own. */
function choose({ selection, select }: ShownDie, choice: Choice): void {
  select(choice.defect === selection.defect ? { ...selection, ...choice } : choice);
}

/** Wraps round at either end. */
export function stepSuspect(die: ShownDie, by: 1 | -1): void {
  const { annotations, selection } = die;
  const choices = annotations.listed.flatMap((ranks, defect) =>
    ranks.map((candidate) => ({ defect, candidate })),
  );
  const index = choices.findIndex(
    ({ defect, candidate }) => defect === selection.defect && candidate === selection.candidate,
  );
  const next = choices.at((index + by) % choices.length);
  if (next) choose(die, next);
}

interface RowProps {
  readonly candidate: Candidate;
  readonly choice: Choice;
  readonly finding: LabFinding;
  readonly isSelected: boolean;
  readonly onChoose: () => void;
}

function CandidateRow({ candidate, choice, finding, isSelected, onChoose }: RowProps): JSX.Element {
  const place = placesOf(candidate).at(0);
  const behaviour = [shortBehaviour(candidate), equivalentsText(candidate)].filter(Boolean).join(', ');
  return (
    <div class={`candidate ${isSelected ? 'selected' : ''}`}>
      <button type="button" class="row" aria-pressed={isSelected} onClick={onChoose}>
        <span class="muted">#{choice.candidate + 1}</span>
        <span class="grow">
          {place ? <WholeName name={place.name} path={place.path} /> : NO_SITE}{' '}
          <span class="what">{behaviour}</span>{' '}
          {finding.outcome && <span class={`outcome ${finding.outcome}`}>{finding.outcome}</span>}
        </span>
        <Chance probability={candidate.probability} />
      </button>
      {isSelected && (
        <div class="details">
          <CandidateDetails candidate={candidate} />
          {isInEditor && <LabResult choice={choice} finding={finding} />}
        </div>
      )}
    </div>
  );
}

function CandidateDetails({ candidate }: { readonly candidate: Candidate }): JSX.Element {
  const [showsAll, setShowsAll] = useState(false);
  const { sites, reason, match, sharedDriver, activity, provedEquivalent } = candidate;
  const shown = showsAll || sites.length <= SITES_AT_FIRST + 1 ? sites : sites.slice(0, SITES_AT_FIRST);
  const siteRow = (site: ReportedSite, note: string): JSX.Element => (
    <li key={siteName(site)}>
      <span class="grow">
        {(sites.length > 1 || site === sharedDriver) && (
          <WholeName name={siteName(site)} path={pathOf(site)} />
        )}{' '}
        <span class="what muted">{note}</span> <SourceLink at={site} />
      </span>
      <CopyButton path={pathOf(site)} />
    </li>
  );
  return (
    <>
      <p>
        {reason}
        {activity !== undefined && ` It acts on ${Math.round(100 * activity)}% of its chances.`}
        {match === 'stand-in' && ` ${APPROXIMATE}`}
        {placesOf(candidate).length > 1 &&
          !provedEquivalent &&
          ' These patterns cannot tell its sites apart.'}
      </p>
      <ul>
        {shown.map((site) => siteRow(site, behaviourText(site)))}
        {sharedDriver && siteRow(sharedDriver, 'drives all of them')}
      </ul>
      {shown.length < sites.length && (
        <button type="button" class="link" onClick={() => setShowsAll(true)}>
          Show all {sites.length} sites
        </button>
      )}
    </>
  );
}
