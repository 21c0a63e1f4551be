import { type Batch, type DieOutcome, diagnoseBatch } from '../dies/pool.ts';
import type { Unit } from './plan.ts';
import type { UnitResult } from './resultStore.ts';

/** Workers share a unit's dies. Each unit is yielded as soon as its last die is done. */
export async function* diagnoseUnits(
  units: readonly Unit[],
  batch: Omit<Batch, 'dies'>,
): AsyncGenerator<[Unit, UnitResult], void> {
  const unitOfDie = units.flatMap((unit) => unit.dies.map(() => unit));
  const begun = new Map<Unit, DieOutcome[]>();
  for await (const outcome of diagnoseBatch({
    ...batch,
    dies: units.flatMap(({ dies }) => dies),
    anyOrder: true,
  })) {
    const unit = unitOfDie[outcome.index];
    const outcomes = [...(begun.get(unit) ?? []), outcome];
    begun.set(unit, outcomes);
    if (outcomes.length < unit.dies.length) continue;
    begun.delete(unit);
    const reports = outcomes.sort((a, b) => a.index - b.index).map(({ report }) => report);
    yield [unit, { reports, isWorthRetrying: outcomes.some((one) => one.isWorthRetrying) }];
  }
}
