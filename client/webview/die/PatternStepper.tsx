import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import {
  type Evidence,
  type EvidencePattern,
  FOLDED,
  type Selection,
} from '../../../server/src/protocol/pages.ts';
import { isSamePattern, patternsOfDefect } from '../../../server/src/views/drawing/patterns.ts';
import { IconButton } from '../controls.tsx';
import { canAnswer } from '../host.ts';

export interface Stepper {
  /** The selected defect's failing patterns, of which the selected pattern need not be one. */
  readonly patterns: readonly EvidencePattern[];
  readonly index: number;
  readonly label?: string;
  goTo(pattern: EvidencePattern): void;
  /** Wraps round at either end. */
  step(by: 1 | -1): void;
}

export function useStepper(
  evidence: Evidence | undefined,
  selection: Selection,
  select: (selection: Selection) => void,
): Stepper {
  const { defect, candidate } = selection;
  const patterns = useMemo(() => {
    const own = evidence ? patternsOfDefect(evidence, defect) : [];
    return own.filter((at) => canAnswer({ kind: 'cone', defect, candidate, ...at, unfolding: FOLDED }));
  }, [evidence, defect, candidate]);
  const order = ({ test, pattern }: EvidencePattern): number =>
    test - (selection.test ?? 0) || pattern - (selection.pattern ?? 0);
  const goTo = ({ test, pattern }: EvidencePattern): void => select({ defect, candidate, test, pattern });
  return {
    patterns,
    index: patterns.findIndex((at) => isSamePattern(at, selection)),
    label: evidence?.patterns.find((at) => isSamePattern(at, selection))?.label,
    goTo,
    step(by) {
      const next =
        by > 0
          ? (patterns.find((at) => order(at) > 0) ?? patterns.at(0))
          : (patterns.findLast((at) => order(at) < 0) ?? patterns.at(-1));
      if (next) goTo(next);
    },
  };
}

export function PatternStepper({ patterns, index, label, goTo, step }: Stepper): JSX.Element {
  const isStuck = patterns.length < (index < 0 ? 1 : 2);
  return (
    <span class="group">
      <IconButton
        icon="chevron-left"
        label="Previous failing pattern"
        shortcut="P"
        onClick={isStuck ? undefined : () => step(-1)}
      />
      <select
        aria-label="Pattern"
        value={index}
        onChange={(event) => goTo(patterns[Number(event.currentTarget.value)])}
      >
        {index < 0 && (
          <option value={-1} disabled>
            {label ? `Pattern ${label}` : 'Pattern'}
          </option>
        )}
        {patterns.map((pattern, at) => (
          <option key={pattern.label} value={at}>
            Pattern {pattern.label}
          </option>
        ))}
      </select>
      <IconButton
        icon="chevron-right"
        label="Next failing pattern"
        shortcut="N"
        onClick={isStuck ? undefined : () => step(1)}
      />
      {index >= 0 && (
        <span class="muted">
          {index + 1} of {patterns.length}
        </span>
      )}
    </span>
  );
}
