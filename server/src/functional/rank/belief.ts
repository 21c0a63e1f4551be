/** Dempster-Shafer belief over single blocks, of which exactly one is taken to be faulty. */

export interface Belief {
  /** By block. */
  readonly mass: readonly number[];
  /** The mass on "any block". */
  readonly uncommitted: number;
}

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export const noBelief = (blocks: number): Belief => ({ mass: new Array(blocks).fill(0), uncommitted: 1 });

/** What one failing stage says. `slots` lists the blocks that are active in each slot of its time. */
export function stageBelief(slots: readonly (readonly number[])[], weights: readonly number[]): Belief {
  const weightOf = (blocks: readonly number[]): number => sum(blocks.map((block) => weights[block]));
  const busy = slots.filter((active) => weightOf(active) > 0);
  const committed = new Set(busy.flat()).size / weights.length;
  const mass = weights.map(() => 0);
  for (const active of busy) {
    const share = committed / busy.length / weightOf(active);
    for (const block of active) mass[block] += share * weights[block];
  }
  return { mass, uncommitted: 1 - committed };
}

/** Dempster's rule. Two beliefs that contradict each other wholly are averaged, as the rule says nothing of them. */
export function combine(first: Belief, second: Belief): Belief {
  const mass = first.mass.map(
    (own, block) =>
      own * second.mass[block] + own * second.uncommitted + first.uncommitted * second.mass[block],
  );
  const uncommitted = first.uncommitted * second.uncommitted;
  const agreement = sum(mass) + uncommitted;
  if (agreement === 0)
    return { mass: first.mass.map((own, block) => (own + second.mass[block]) / 2), uncommitted };
  return { mass: mass.map((value) => value / agreement), uncommitted: uncommitted / agreement };
}
