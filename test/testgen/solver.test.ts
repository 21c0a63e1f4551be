import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { Random } from '../../server/src/formats/random.ts';
import { solveBinaryProgram } from '../../server/src/testgen/integerProgram.ts';
import { Formula } from '../../server/src/testgen/sat/formula.ts';
import { Solver } from '../../server/src/testgen/sat/solver.ts';

const hasCadical = spawnSync('cadical', ['--version']).status === 0;

function cadical(variables, clauses) {
  const lines = clauses.map(
    (clause) => `${clause.map((l) => ((l >> 1) + 1) * (l & 1 ? -1 : 1)).join(' ')} 0`,
  );
  const input = `p cnf ${variables} ${clauses.length}\n${lines.join('\n')}\n`;
  return { 10: 'satisfiable', 20: 'unsatisfiable' }[spawnSync('cadical', ['-q'], { input }).status];
}

function pigeonholes(solver, holes) {
  const sits = Array.from({ length: holes + 1 }, () =>
    Array.from({ length: holes }, () => solver.addVariable()),
  );
  sits.forEach((row, pigeon) => {
    solver.addClause(row);
    for (const other of sits.slice(0, pigeon)) {
      for (let hole = 0; hole < holes; hole++) solver.addClause([row[hole] ^ 1, other[hole] ^ 1]);
    }
  });
}

test.skipIf(!hasCadical)('agrees with CaDiCaL as clauses are added and assumptions change', () => {
  const random = new Random(1);
  const solver = new Solver();
  const answers = new Set();
  for (let problem = 0; problem < 25; problem++) {
    solver.reset();
    const variables = 10 + 6 * problem;
    for (let variable = 0; variable < variables; variable++) solver.addVariable();
    const literals = (count) => Array.from({ length: count }, () => random.below(2 * variables));
    const clauses = [];
    for (const ratio of [3.6, 4, 4.2, 4.5]) {
      while (clauses.length < ratio * variables) {
        clauses.push(literals(3));
        solver.addClause(clauses.at(-1));
      }
      const assumptions = literals(random.below(4));
      const all = [...clauses, ...assumptions.map((literal) => [literal])];
      const answer = solver.solve(assumptions);
      expect(answer).toBe(cadical(variables, all));
      if (answer === 'satisfiable')
        expect(all.every((clause) => clause.some((l) => solver.holds(l)))).toBe(true);
      answers.add(answer);
    }
  }
  expect(answers.size).toBe(2);
});

test('gives up within its budget, and can then finish the proof', () => {
  const solver = new Solver();
  pigeonholes(solver, 7);
  expect(solver.solve([], 10)).toBe('gave-up');
  expect(solver.solve()).toBe('unsatisfiable');
});

test('a formula has the truth table of its gates, and the deciding inputs do decide it', () => {
  const random = new Random(2);
  const formula = new Formula();
  const columns = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000].map((word) => word | 0);
  for (let round = 0; round < 300; round++) {
    formula.reset();
    const inputs = columns.map((table) => ({ literal: formula.input(), table }));
    const signals = [{ literal: 0, table: 0 }, ...inputs];
    const pick = () => {
      const { literal, table } = signals[random.below(signals.length)];
      return random.below(2) ? { literal, table } : { literal: literal ^ 1, table: ~table };
    };
    for (let gate = 0; gate < 15; gate++) {
      const [s, l, h] = [pick(), pick(), pick()];
      signals.push({
        literal: formula.mux(s.literal, l.literal, h.literal),
        table: (s.table & h.table) | (~s.table & l.table),
      });
    }
    const { literal, table } = signals.at(-1);
    expect(formula.solve([literal])).toBe(table === 0 ? 'unsatisfiable' : 'satisfiable');
    if (table === 0) continue;
    const deciding = formula.inputsDeciding(literal);
    const rows = inputs
      .filter((input) => deciding.includes(input.literal >> 1))
      .reduce((cube, input) => cube & (formula.holds(input.literal) ? input.table : ~input.table), -1);
    expect(rows & ~table).toBe(0);
  }
});

test('an integer program finds the best knapsack, and nothing where nothing fits', async () => {
  const weight = { variables: [0, 1, 2], weights: [5, 4, 3], relation: '<=', bound: 7 };
  const knapsack = { goal: 'maximize', objective: [6, 4, 3], constraints: [weight] };
  expect(await solveBinaryProgram(knapsack, 5)).toEqual({ chosen: [1, 2], isOptimal: true });
  const all = { variables: [0, 1, 2], relation: '>=', bound: 3 };
  expect(await solveBinaryProgram({ ...knapsack, constraints: [weight, all] }, 5)).toBeUndefined();
});
