/** The die's defects and their rival candidates. The selected one is spelled out. */
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Candidate, DieReport, ReportedSite } from '../../../server/src/protocol/report.ts';
import { plural, siteName } from '../../../server/src/views/drawing/wording.ts';
import { Chance, DefectBadge, Icon, PathName, SourceLink } from '../controls.tsx';
import { isInEditor, send } from '../host.ts';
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
  const { selection, select } = die;
  const { report } = die.page;
  const list = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const [box, row] = [list.current, list.current?.querySelector<HTMLElement>('.selected')];
    if (!box || !row) return;
    const isInView =
      row.offsetTop >= box.scrollTop && row.offsetTop + row.offsetHeight <= box.scrollTop + box.clientHeight;
    if (!isInView) box.scrollTop = row.offsetTop - 32;
  }, [selection.defect, selection.candidate]);
  // Rivals are best compared on one pattern; another defect has patterns of its own.
  const choose = (defect: number, candidate: number): void =>
    select(defect === selection.defect ? { ...selection, candidate } : { defect, candidate });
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
                Defect {defect + 1} <span class="muted">{plural(candidates[0].explained, 'bit')}</span>
              </span>
              {isInEditor && isAmbiguous(candidates) && (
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
            {candidates.map((candidate, rank) => (
              <CandidateRow
                key={rank}
                {...{ candidate, rank }}
                isSelected={defect === selection.defect && rank === selection.candidate}
                onChoose={() => choose(defect, rank)}
              />
            ))}
          </div>
        ))}
      </div>
    </section>
  );
}

function isAmbiguous([first, ...rivals]: readonly Candidate[]): boolean {
  return (
    first.kind !== 'chain' && (rivals.length > 0 || first.sites.length > (first.kind === 'bridge' ? 2 : 1))
  );
}

interface RowProps {
  readonly candidate: Candidate;
  readonly rank: number;
  readonly isSelected: boolean;
  readonly onChoose: () => void;
}

function CandidateRow({ candidate, rank, isSelected, onChoose }: RowProps): JSX.Element {
  const { kind, sites, probability } = candidate;
  const named = sites.slice(0, kind === 'bridge' ? 2 : 1);
  const where = named.map(siteName).join(' + ');
  return (
    <div class={`candidate ${isSelected ? 'selected' : ''}`}>
      <button type="button" class="row" aria-pressed={isSelected} title={where} onClick={onChoose}>
        <span class="muted">#{rank + 1}</span>
        <Chance probability={probability} />
        <span class="kind">{kind}</span>
        <PathName name={where} />
        {sites.length > named.length && (
          <span class="muted" title="Sites that tie">
            +{sites.length - named.length}
          </span>
        )}
      </button>
      {isSelected && <CandidateDetails candidate={candidate} />}
    </div>
  );
}

function CandidateDetails({ candidate }: { readonly candidate: Candidate }): JSX.Element {
  const [showsAll, setShowsAll] = useState(false);
  const { sites, reason, match, sharedDriver, activity } = candidate;
  const shown = showsAll || sites.length <= SITES_AT_FIRST + 1 ? sites : sites.slice(0, SITES_AT_FIRST);
  // The reason already says what all of them do.
  const isUniform = sites.every(({ behaviour }) => behaviour === sites[0].behaviour);
  const siteRow = (site: ReportedSite, note?: string): JSX.Element => (
    <li key={siteName(site)}>
      <span class="grow">
        <code>{siteName(site)}</code> <span class="muted">{note}</span>
      </span>
      <SourceLink at={site} />
    </li>
  );
  return (
    <div class="details">
      <p>
        {reason}
        {activity !== undefined && ` It acts on ${Math.round(100 * activity)}% of its chances.`}
        {match === 'stand-in' && ' It is a stand-in, since no model reproduces the log bit for bit.'}
      </p>
      <ul>
        {shown.map((site) => siteRow(site, isUniform ? '' : site.behaviour))}
        {sharedDriver && siteRow(sharedDriver, 'drives all of them')}
      </ul>
      {shown.length < sites.length && (
        <button type="button" class="link" onClick={() => setShowsAll(true)}>
          Show all {sites.length} tied sites
        </button>
      )}
    </div>
  );
}
