/** Integer programming over 0/1 variables, by HiGHS. */

export interface Constraint {
  readonly variables: readonly number[];
  /** Parallel to `variables`; all 1 if absent. */
  readonly weights?: readonly number[];
  readonly relation: '>=' | '<=';
  readonly bound: number;
}

export interface BinaryProgram {
  readonly goal: 'minimize' | 'maximize';
  /** By variable. */
  readonly objective: readonly number[];
  readonly constraints: readonly Constraint[];
}

export interface BinarySolution {
  /** The variables that are 1. */
  readonly chosen: readonly number[];
  /** False when time ran out first. */
  readonly isOptimal: boolean;
}

type Highs = Awaited<ReturnType<typeof import('highs').default>>;

let loading: Promise<Highs> | undefined;

function sumOf(variables: readonly number[], weights?: readonly number[]): string {
  const terms = variables.map((variable, index) => {
    const weight = weights?.[index] ?? 1;
    return `${weight < 0 ? '-' : '+'} ${Math.abs(weight)} x${variable}`;
  });
  return terms.join('\n ');
}

function isMet({ variables, weights, relation, bound }: Constraint, chosen: ReadonlySet<number>): boolean {
  const sum = variables.reduce(
    (total, variable, index) => total + (chosen.has(variable) ? (weights?.[index] ?? 1) : 0),
    0,
  );
  return relation === '>=' ? sum >= bound - 1e-6 : sum <= bound + 1e-6;
}

/** Undefined when there is no solution, or none was found in time. */
export async function solveBinaryProgram(
  { goal, objective, constraints }: BinaryProgram,
  seconds: number,
): Promise<BinarySolution | undefined> {
  const all = objective.map((_, variable) => variable);
  const rows = constraints
    .filter(({ variables }) => variables.length > 0)
    .map(
      ({ variables, weights, relation, bound }, row) =>
        ` c${row}: ${sumOf(variables, weights)} ${relation} ${bound}`,
    );
  const text = [
    goal,
    ` cost: ${sumOf(all, objective)}`,
    'subject to',
    ...rows,
    'binary',
    ...all.map((variable) => ` x${variable}`),
    'end',
  ];
  loading ??= import('highs').then((module) => module.default());
  const result = (await loading).solve(text.join('\n'), { time_limit: seconds });
  const columns = result.Columns as Record<string, { Primal?: number } | undefined>;
  const chosen = new Set(all.filter((variable) => (columns[`x${variable}`]?.Primal ?? 0) > 0.5));
  if (!constraints.every((constraint) => isMet(constraint, chosen))) return undefined;
  return { chosen: [...chosen], isOptimal: result.Status === 'Optimal' };
}
