import type { CodeLens } from 'vscode-languageserver';
import { equivalentsText, shortBehaviour } from '../../views/drawing/suspectWording.ts';
import { percent } from '../../views/drawing/wording.ts';
import { type Context, designOf } from '../context.ts';
import { excerptOf, isWithin } from '../documents.ts';
import { lensAt } from '../log/lenses.ts';
import { suspectSites, useText } from '../suspects.ts';
import { command } from '../wording.ts';

/** One lens for each candidate on a line: its other sites there are named by the line's diagnostics. */
export function netlistLenses(context: Context, uri: string): CodeLens[] {
  const excerpt = excerptOf(uri);
  const design = designOf(context, excerpt.file);
  if (!design) return [];
  const shown = new Set<string>();
  return suspectSites(context).flatMap((suspect) => {
    const { target, candidate, place, instance, rank, line } = suspect;
    const key = `${line} ${rank}`;
    if (!isWithin(excerpt, suspect) || shown.has(key)) return [];
    shown.add(key);
    const what = [`${place.shortName} ${shortBehaviour(candidate, place)}`, equivalentsText(candidate)];
    const parts = [
      what.filter(Boolean).join(', '),
      percent(candidate.probability),
      rank,
      useText(design, instance),
    ];
    return [
      lensAt(
        line - excerpt.firstLine,
        command('bug', parts.filter(Boolean).join(' · '), 'faultline.showCone', target),
      ),
    ];
  });
}

/** Leads from one part of a very large file to its neighbours. */
export function partLenses({ documents }: Context, uri: string): CodeLens[] {
  const { file, firstLine, endLine } = excerptOf(uri);
  const count = (line: number): string => line.toLocaleString('en-US');
  const lenses: CodeLens[] = [];
  if (firstLine > 1) {
    const title = `Line 1 here is line ${count(firstLine)} of the file. Show the part before`;
    lenses.push(lensAt(0, command('arrow-up', title, 'faultline.open', { file, line: firstLine - 1 })));
  }
  if (documents.hasNextPart(uri)) {
    const next = command(
      'arrow-down',
      `The file goes on. Show it from line ${count(endLine)}`,
      'faultline.open',
      { file, line: endLine },
    );
    lenses.push(lensAt(0, next), lensAt(endLine - firstLine, next));
  }
  return lenses;
}
