import { expect, test } from 'vitest';
import { LogicBuilder, UNKNOWN } from '../../server/src/design/logic.ts';
import { Random } from '../../server/src/formats/random.ts';
import { atOnce } from '../../server/src/testgen/control.ts';
import { Miter } from '../../server/src/testgen/miter/miter.ts';
import { searchStructure } from '../../server/src/testgen/miter/structuralSearch.ts';
import { range, X } from './support.ts';

const FIRST_INPUT = 2;

/** Gates read mostly recent nodes, so that the graph is deep and its paths meet again. */
function randomGraph(random, { inputs, gates, unknowns }) {
  const graph = new LogicBuilder();
  for (const _ of range(inputs)) graph.addSource();
  const pick = () => {
    if (random.chance(unknowns)) return UNKNOWN;
    const among = Math.min(graph.count - FIRST_INPUT, random.pick([8, 1000]));
    return 2 * (graph.count - 1 - random.below(among)) + random.below(2);
  };
  for (const _ of range(gates)) {
    const high = pick();
    graph.add(pick(), random.pick([0, 1, high ^ 1, pick()]), high);
  }
  const firstCompare = graph.count;
  for (const back of [1, 2, 5, 20]) graph.addBuffer(2 * (firstCompare - back));
  const isCompared = Uint8Array.of(1, 0, 1, 1);
  return { logic: graph.view(), inputs, firstAuxiliary: firstCompare, firstCompare, isCompared };
}

/** The compares that count, in three values. */
function simulate({ logic, inputs, firstCompare, isCompared }, vector, effects) {
  const values = [0, X, ...vector];
  const signed = (value, literal) => (value === X ? X : value ^ (literal & 1));
  for (let node = FIRST_INPUT; node < logic.length / 3; node++) {
    const effect = effects.find((candidate) => candidate.node === node);
    const read = (slot) => {
      const literal = logic[3 * node + slot];
      return signed(effect?.slots & (1 << slot) ? effect.to : values[literal >> 1], literal);
    };
    const [select, low, high] = [read(0), read(1), read(2)];
    if (node >= FIRST_INPUT + inputs)
      values[node] = select === 1 ? high : select === 0 || low === high ? low : X;
    if (effect?.slots === 0) values[node] = effect.to;
  }
  return values.slice(firstCompare).filter((_, compare) => isCompared[compare]);
}

function separates(graph, vector, copies) {
  const [good, first, second] = [[], ...copies].map((effects) => simulate(graph, vector, effects));
  return good.some((value, at) => value !== X && (first[at] === 1 - value) !== (second[at] === 1 - value));
}

function randomEffects(random, { inputs, firstCompare }, count) {
  const nodes = random.shuffled(range(firstCompare).slice(FIRST_INPUT)).slice(0, count);
  return nodes.map((node) => {
    const slots = node < FIRST_INPUT + inputs ? 0 : random.pick([0, 0, 1, 2, 4]);
    return { node, slots, to: random.below(2), when: [] };
  });
}

test.each([0, 0.02])(
  'cubes and proofs agree with exhaustive simulation, where %d of pins read X',
  (unknowns) => {
    const random = new Random(1);
    const answers = new Set();
    for (const _ of range(25)) {
      const graph = randomGraph(random, { inputs: 6, gates: 40, unknowns });
      const vectors = range(2 ** graph.inputs).map((bits) =>
        range(graph.inputs).map((bit) => (bits >> bit) & 1),
      );
      const { cube } = new Miter(graph, random);
      for (const search of range(24)) {
        if (search % 3 === 0) cube.clear();
        cube.imply();
        const fills = () =>
          vectors.filter((vector) => cube.inputs.every((level, at) => level !== 1 - vector[at]));
        const copies = [random.below(2), 1 + random.below(2)].map((count) =>
          randomEffects(random, graph, count),
        );
        const answer = atOnce(searchStructure(cube, copies, false, 1000));
        answers.add(answer);
        if (answer === 'unsuited') continue;
        const separating = fills().filter((vector) => separates(graph, vector, copies));
        expect(separating.length).toBe(answer === 'satisfiable' ? fills().length : 0);
      }
    }
    expect([...answers].sort()).toEqual(['satisfiable', 'unsatisfiable', ...(unknowns ? ['unsuited'] : [])]);
  },
);

test('on graphs that need many conflicts, it answers as SAT does, also after a search that was dropped', () => {
  const random = new Random(2);
  let pauses = 0;
  for (const _ of range(6)) {
    const graph = randomGraph(random, { inputs: 40, gates: 700, unknowns: 0 });
    const miter = new Miter(graph, random);
    for (const _ of range(25)) {
      const copies = [random.below(2), 1].map((count) => randomEffects(random, graph, count));
      miter.cube.clear();
      const expected = atOnce(miter.separating(...copies, 'failure', 1e6, true));
      miter.cube.clear();
      const dropped = searchStructure(miter.cube, copies, false, 1e4);
      if (!dropped.next().done) pauses++;
      dropped.return();
      miter.cube.clear();
      expect(atOnce(searchStructure(miter.cube, copies, false, 1e4))).toBe(expected);
      if (expected === 'satisfiable') expect(separates(graph, miter.cube.inputs, copies)).toBe(true);
    }
  }
  expect(pauses).toBeGreaterThan(0);
});
