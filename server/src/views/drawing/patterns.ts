import type { Evidence, EvidencePattern, PatternRef, Selection } from '../../protocol/pages.ts';

export const isSamePattern = (a: Partial<PatternRef>, b: Partial<PatternRef>): boolean =>
  a.test === b.test && a.pattern === b.pattern;

/** The patterns in which a defect explains failures; when it explains none, all that the evidence has. */
export function patternsOfDefect(
  { patterns, pattern, verdict }: Evidence,
  defect: number,
): readonly EvidencePattern[] {
  const own = new Set(pattern.filter((_, bit) => verdict[bit] === defect));
  return own.size > 0 ? patterns.filter((_, index) => own.has(index)) : patterns;
}

/** The selected pattern, or else the defect's first. Undefined for a die that passed. */
export function patternToShow(
  evidence: Evidence,
  { defect, test, pattern }: Selection,
): PatternRef | undefined {
  if (pattern !== undefined) return { test: test ?? 0, pattern };
  const first = patternsOfDefect(evidence, defect).at(0);
  return first && { test: first.test, pattern: first.pattern };
}
