/** A page with its data in one HTML file, which fetches nothing. */
import { createHash } from 'node:crypto';
import type { ComponentChild } from 'preact';
import { render } from 'preact-render-to-string';
import type { LotReport } from '../../protocol/lot.ts';
import {
  type Choice,
  type ConeRequest,
  FOLDED,
  type PageRequest,
  type PatternRef,
  type Recording,
  requestKey,
  type Selection,
} from '../../protocol/pages.ts';
import { answerPage, diePage } from '../answerPage.ts';
import type { DieCase } from '../dieCase.ts';
import { patternsOfDefect, patternToShow } from '../drawing/patterns.ts';
import { behaviourText } from '../drawing/suspectWording.ts';
import {
  failuresText,
  fileName,
  NO_SITE,
  percent,
  provenanceText,
  siteName,
  sourceName,
  today,
  verdictText,
} from '../drawing/wording.ts';
import { buildEvidence } from '../evidence.ts';

/** A page as the build wrote it. */
export interface PageAssets {
  readonly script: string;
  readonly style: string;
}

/** Cones and evidence are recorded, most useful first, until they take this many characters. */
const RECORDED_CHARACTERS = 6e6;

/** Beyond each candidate's first. Each cone costs a pass over the design, so a large design gets fewer. */
const furtherCones = (nets: number): number => Math.min(300, Math.max(12, Math.floor(2e6 / nets)));

/** A report is for passing on, so it holds file names and not the paths on this machine. */
const toJson = (data: unknown): string =>
  JSON.stringify(data, (key, value) =>
    (key === 'file' || key === 'log') && typeof value === 'string' ? fileName(value) : value,
  );

export function dieHtml(dieCase: DieCase, selection: Selection, assets: PageAssets): string {
  const { report } = dieCase.diagnosis;
  const recording: Recording = {
    date: today(),
    first: { kind: 'die', page: diePage(dieCase), selection, log: report.log, die: 0 },
    answers: recordAnswers(dieCase, selection),
  };
  const rows = report.defects.flatMap(({ candidates }, defect) =>
    candidates.flatMap(({ kind, probability, sites }, rank) =>
      (sites.length > 0 ? sites : [undefined]).map((site) => [
        defect + 1,
        rank + 1,
        site ? siteName(site) : NO_SITE,
        site && behaviourText(site),
        percent(probability),
        kind,
        sourceName(site ?? {}),
      ]),
    ),
  );
  const plain = (
    <>
      <p>{`${failuresText(report)}, ${verdictText(report)}.`}</p>
      {table(['Defect', 'Candidate', 'Site', 'Behaviour', 'Chance', 'Kind', 'Source'], rows)}
      {report.madeBy && <p>{provenanceText(report.madeBy)}</p>}
    </>
  );
  return pageHtml(fileName(report.log), recording, plain, assets);
}

export function lotHtml(lot: LotReport, assets: PageAssets): string {
  const rows = lot.causes.map(({ category, name, observed, expected, systematic }) => [
    category,
    name,
    observed.toFixed(1),
    expected.toFixed(1),
    systematic ? 'yes' : 'no',
  ]);
  const plain = table(['Category', 'Cause', 'Dies', 'Expected', 'Systematic'], rows);
  return pageHtml(lot.title, { first: { kind: 'lot', lot }, answers: {}, date: today() }, plain, assets);
}

function recordAnswers(dieCase: DieCase, selection: Selection): Recording['answers'] {
  const answers: Recording['answers'] = {};
  let characters = 0;
  const record = (request: PageRequest): void => {
    const key = requestKey(request);
    if (key in answers || (characters > RECORDED_CHARACTERS && Object.keys(answers).length > 1)) return;
    answers[key] = answerPage(dieCase, request);
    characters += toJson(answers[key]).length;
  };
  const { defects } = dieCase.diagnosis.report;
  const recordCells = ({ defect, candidate, test, pattern }: Choice & PatternRef): void => {
    if (defects[defect]?.candidates[candidate].sites.some(({ inside }) => inside))
      record({ kind: 'cells', defect, candidate, test, pattern });
  };
  const ranked = defects
    .flatMap(({ candidates }, defect) => candidates.map((_, candidate) => ({ defect, candidate })))
    .sort((a, b) => a.candidate - b.candidate);
  const later: { turn: number; request: ConeRequest }[] = [];
  for (const choice of [selection, ...ranked]) {
    const { defect, candidate } = choice;
    if (characters > RECORDED_CHARACTERS) break;
    record({ kind: 'evidence', defect, candidate });
    const evidence = buildEvidence(dieCase, choice);
    const first = patternToShow(evidence, choice);
    if (defects[defect]?.candidates[candidate].wires) record({ kind: 'surroundings', defect, candidate });
    if (first) recordCells({ defect, candidate, ...first });
    if (defects[defect]?.chainLikelihood) continue;
    const cone = { kind: 'cone', defect, candidate, unfolding: FOLDED } as const;
    if (first) record({ ...cone, ...first });
    // A lesser candidate's patterns come round less often.
    for (const [index, { test, pattern }] of patternsOfDefect(evidence, defect).entries()) {
      later.push({ turn: index * (1 + 4 * candidate), request: { ...cone, test, pattern } });
    }
  }
  later.sort((a, b) => a.turn - b.turn);
  for (const { request } of later.slice(0, furtherCones(dieCase.subject.circuit.nets.count))) {
    record(request);
    recordCells(request);
  }
  return answers;
}

function table(header: readonly string[], rows: readonly ComponentChild[][]): ComponentChild {
  return (
    <table>
      <tr>
        {header.map((cell) => (
          <th key={cell}>{cell}</th>
        ))}
      </tr>
      {rows.map((cells, row) => (
        <tr key={row}>
          {cells.map((cell, column) => (
            <td key={column}>{cell}</td>
          ))}
        </tr>
      ))}
    </table>
  );
}

/** `plain` is what a mail preview, which runs no script, shows instead. */
function pageHtml(
  title: string,
  recording: Recording,
  plain: ComponentChild,
  { script, style }: PageAssets,
): string {
  const hash = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const policy = `default-src 'none'; script-src ${hash(script)}; style-src ${hash(style)}; font-src data:; worker-src blob:; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
${render(<title>{`${title} – Faultline`}</title>)}
<style>${style}</style>
</head>
<body class="standalone">
${render(
  <noscript>
    <h1>{title}</h1>
    {plain}
    <p>Written on {recording.date}.</p>
  </noscript>,
)}
<div id="root"></div>
<script type="application/json" id="recording">${toJson(recording).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`;
}
