import { expect, test } from 'vitest';
import { Random } from '../../server/src/formats/random.ts';
import { listFaults, sitesOfFault } from '../../server/src/testgen/faultList.ts';
import { generate } from '../../server/src/testgen/generate.ts';
import { grade } from '../../server/src/testgen/grade.ts';
import { generateSequence } from '../../server/src/testgen/sequential/generateSequence.ts';
import { benchText, designOf, evaluate, faultAt, randomNetlist, range, S27, withTest, X } from './support.ts';

/** By collapsed fault: every site that it stands for. */
function faultsIn({ circuit }, model) {
  const faults = listFaults(circuit, model);
  return range(faults.count).map((fault) => sitesOfFault(circuit, faults, fault).map(faultAt));
}

/** A fault's responses to every full-scan pattern there is. */
function behaviourOf(netlist, model, fault) {
  const flipFlops = netlist.gates.filter(({ type }) => type === 'DFF').length;
  const vectors = range(2 ** netlist.inputs.length);
  const states = range(2 ** flipFlops).map((bits) => range(flipFlops).map((bit) => (bits >> bit) & 1));
  const shown = ({ outputs, next }) => [...outputs, ...next].join('');
  const responses = states.flatMap((state) =>
    vectors.flatMap((first) => {
      if (model === 'stuck-at') return shown(evaluate(netlist, first, state, fault));
      const launch = evaluate(netlist, first, state);
      const acting = launch.values[fault?.net] === fault?.value ? fault : undefined;
      return vectors.map((second) => shown(evaluate(netlist, second, launch.next, acting)));
    }),
  );
  return responses.join();
}

test.each([
  ['stuck-at', { inputs: 5, gates: 16 }, 12],
  ['stuck-at', { inputs: 3, gates: 12, flipFlops: 3 }, 6],
  ['transition', { inputs: 3, gates: 9 }, 4],
  ['transition', { inputs: 2, gates: 9, flipFlops: 2 }, 4],
])('%s classes equal those of exhaustive simulation, with %o', async (model, size, circuits) => {
  const random = new Random(1);
  let [redundancies, equivalences] = [0, 0];
  for (let round = 0; round < circuits; round++) {
    const netlist = randomNetlist(random, size);
    const design = designOf(benchText(netlist));
    const behaviours = faultsIn(design, model).map((sites) => {
      const alike = new Set(sites.map((site) => behaviourOf(netlist, model, site)));
      expect(alike.size).toBe(1);
      return [...alike][0];
    });
    const good = behaviourOf(netlist, model);
    const testable = behaviours.filter((behaviour) => behaviour !== good);
    const classes = new Set(testable).size;
    const expected = {
      redundant: behaviours.length - testable.length,
      classes,
      equivalentFaults: testable.length - classes,
      abortedPairs: 0,
    };

    const generated = await generate(design, 'x.stil', { model, seconds: 0 });
    expect(generated.grade).toMatchObject(expected);
    if (classes > 0)
      expect(await grade(withTest(design, generated.program), { model })).toMatchObject(expected);
    redundancies += expected.redundant;
    equivalences += expected.equivalentFaults;
  }
  expect(Math.min(redundancies, equivalences)).toBeGreaterThan(0);
});

/** Whether any sequence from the unknown state gives 0 against 1, by visiting every reachable pair of states. */
function canBeDistinguished(netlist, faults) {
  const unknown = netlist.gates.filter(({ type }) => type === 'DFF').map(() => X);
  const reached = new Map([['start', [unknown, unknown]]]);
  for (const states of reached.values()) {
    for (const vector of range(2 ** netlist.inputs.length)) {
      const [a, b] = faults.map((fault, side) => evaluate(netlist, vector, states[side], fault));
      if (a.outputs.some((value, output) => value !== X && b.outputs[output] === 1 - value)) return true;
      if (!reached.has(`${a.next} ${b.next}`)) reached.set(`${a.next} ${b.next}`, [a.next, b.next]);
    }
  }
  return false;
}

test('without scan, the sequence distinguishes exactly what some sequence can', async () => {
  const random = new Random(3);
  const netlists = [S27, ...range(5).map(() => randomNetlist(random, { inputs: 2, gates: 9, flipFlops: 3 }))];
  for (const netlist of netlists) {
    const design = designOf(benchText(netlist));
    const faults = faultsIn(design, 'stuck-at').map(([site]) => site);
    const detectable = faults.filter((fault) => canBeDistinguished(netlist, [undefined, fault]));
    const classes = detectable.filter((fault, index) =>
      detectable.slice(0, index).every((earlier) => canBeDistinguished(netlist, [earlier, fault])),
    );
    const generated = await generateSequence(design.circuit, 'x.stil');
    expect(generated.grade).toMatchObject({
      detected: detectable.length,
      redundant: faults.length - detectable.length,
      classes: classes.length,
      abortedPairs: 0,
    });
    withTest(design, generated.program);
  }
});
