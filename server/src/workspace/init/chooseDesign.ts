/** A folder may hold several designs, or one before and after scan insertion. This finds the files that fit together. */
import { basename } from 'node:path';
import { plansFor } from './gatherDesign.ts';
import type { FileOutline, ModuleOutline } from './outline.ts';
import { fitOf, type PatternFile } from './patternFiles.ts';
import { type Attempt, passingIn, tryPlan } from './tryPlan.ts';

const MAX_TOPS_TRIED = 4;

/** How many characters the names of two files have in common at their start. */
export function likenessOfNames(first: string, second: string): number {
  const [a, b] = [basename(first), basename(second)];
  let shared = 0;
  while (shared < a.length && a[shared] === b[shared]) shared++;
  return shared;
}

/** The first attempt in which every fitting pattern file verifies, or else the one that gets furthest. */
export function chooseDesign(
  folder: string,
  files: readonly FileOutline[],
  patterns: readonly PatternFile[],
  hasLogs: (file: PatternFile) => boolean,
): Attempt | undefined {
  const progressOf = (attempt: Attempt): number =>
    attempt.circuit
      ? 1 + passingIn(attempt).length + (passingIn(attempt).some(hasLogs) ? patterns.length : 0)
      : 0;
  const tops = rankTops(files, patterns, hasLogs);
  const fitting = (top: ModuleOutline): PatternFile[] => patterns.filter((file) => fitOf(file, top) > 0);
  // RTL, and a block that the patterns do not fit, are no fallback for a netlist with a fault.
  const rivals = tops.filter(
    (top) =>
      top === tops[0] || (isGateLevel(top) && fitting(top).some((file) => fitting(tops[0]).includes(file))),
  );
  let best: Attempt | undefined;
  for (const top of rivals.slice(0, MAX_TOPS_TRIED)) {
    for (const plan of plansFor(top, files)) {
      const attempt = tryPlan(folder, plan, fitting(top));
      if (!best || progressOf(attempt) > progressOf(best)) best = attempt;
      if (attempt.circuit && passingIn(attempt).length === attempt.patterns.size) return best;
      // Once some patterns prove the library, the others' trouble is not the library's.
      if (passingIn(attempt).length > 0) break;
    }
  }
  return best;
}

const isGateLevel = ({ kind, unread }: ModuleOutline): boolean => kind === 'structure' && !unread;

function rankTops(
  files: readonly FileOutline[],
  patterns: readonly PatternFile[],
  hasLogs: (file: PatternFile) => boolean,
): ModuleOutline[] {
  const modules = files.flatMap((file) => [...file.modules.values()]).filter(({ ports }) => ports.size > 0);
  const parts = new Set(modules.filter(isGateLevel).flatMap(({ uses }) => [...uses]));
  const merits = (top: ModuleOutline): number[] => {
    const fits = patterns.map((file) => fitOf(file, top));
    const bestFit = Math.max(0, ...fits);
    const fitting = patterns.filter((_, index) => fits[index] > 0 && fits[index] === bestFit);
    return [
      Math.sign(bestFit),
      Number(top.kind === 'structure'),
      bestFit,
      Number(!top.unread && !top.file.error),
      Number(!parts.has(top.key)),
      Number(fitting.some(hasLogs)),
      Number(!top.isIncluded),
      Math.max(0, ...fitting.map(({ path }) => likenessOfNames(path, top.file.path))),
      bestFit > 0 ? 0 : top.instances,
    ];
  };
  return modules
    .filter(({ kind }) => kind === 'structure' || kind === 'behaviour')
    .map((top) => ({ top, merits: merits(top) }))
    .sort((a, b) => b.merits.map((merit, index) => merit - a.merits[index]).find((lead) => lead !== 0) ?? 0)
    .map(({ top }) => top);
}
