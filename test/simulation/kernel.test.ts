import fc from 'fast-check';
import { expect, test } from 'vitest';
import { netValues, predictFailures } from '../../server/src/defects/replay.ts';
import { FIRST_FREE_NODE, nodeCount, X } from '../../server/src/design/logic.ts';
import { findNet } from '../../server/src/design/lookup.ts';
import { sumOf } from '../../server/src/diagnosis/evidence/change.ts';
import { Random } from '../../server/src/formats/random.ts';
import { splitBlock } from '../../server/src/patterns/unroll/splitBlock.ts';
import { BlockSimulator } from '../../server/src/simulation/blocks/blockSimulator.ts';
import { simulateWord } from '../../server/src/simulation/blocks/referenceSimulator.ts';
import { SharedValues } from '../../server/src/simulation/blocks/sharedValues.ts';
import { SimulatedTest } from '../../server/src/simulation/blocks/simulatedTest.ts';
import { combinational, loadExample, withSymptoms } from '../support/subjects.ts';

const INPUTS = 6;
const TABLES = {
  AND: (bits) => bits.every(Boolean),
  NAND: (bits) => !bits.every(Boolean),
  OR: (bits) => bits.some(Boolean),
  NOR: (bits) => !bits.some(Boolean),
  XOR: (bits) => bits.filter(Boolean).length % 2 === 1,
  XNOR: (bits) => bits.filter(Boolean).length % 2 === 0,
};

function randomDesign(seed, levels, patterns) {
  const random = new Random(seed);
  const gates = Array.from({ length: 30 }, (_, index) => ({
    type: random.pick(Object.keys(TABLES)),
    inputs: random.shuffled([...Array(INPUTS + index).keys()]).slice(0, 2 + random.below(2)),
  }));
  const vectors = Array.from({ length: patterns }, () =>
    Array.from({ length: INPUTS }, () => random.pick(levels)).join(''),
  );
  const lines = gates.map(
    ({ type, inputs }, index) => `n${INPUTS + index} = ${type}(${inputs.map((net) => `n${net}`)})`,
  );
  const subject = combinational('n0 n1 n2 n3 n4 n5', 'n30 n31 n32 n33 n34 n35', lines, vectors);
  return { random, gates, vectors, subject };
}

const forSeeds = (check) => fc.assert(fc.property(fc.nat(), check), { seed: 1, numRuns: 25 });

test('the kernel agrees with the plain simulator, under any forces and after they are taken off', () =>
  forSeeds((seed) => {
    const { random, subject } = randomDesign(seed, '0011N', 200);
    const [simulator] = subject.tests[0].simulators;
    const { block } = simulator;
    const firstGate = FIRST_FREE_NODE + block.stimulus.count;
    const randomForce = () => ({
      node: firstGate + random.below(block.firstAuxiliary - firstGate),
      slots: random.pick([0, 0, 1, 2, 4, 6]),
      action: random.pick(['zero', 'one', 'unknown', 'invert']),
      lanes: simulator.allLanes.map(() => random.word()),
    });
    for (const count of [0, 1, 6, 2, 0]) {
      const forces = Array.from({ length: count }, randomForce);
      simulator.setForces(forces);
      simulator.probe([randomForce()], () => {});
      const word = random.below(6);
      const expected = simulateWord(block, word, forces);
      const observed = [...Array(2 * nodeCount(block.logic)).keys()].filter(
        (literal) => literal < 2 * block.firstAuxiliary || literal >= 2 * block.firstCompare,
      );
      expect(observed.map((literal) => simulator.rails(literal).mayBeOne[word])).toEqual(
        observed.map((literal) => expected[literal]),
      );
    }
  }));

test('counts and picked bits are those of a look at every compare, die after die', () =>
  forSeeds((seed) => {
    const { random, subject } = randomDesign(seed, '00001111N', 200);
    const [evidence] = subject.tests[0].evidence;
    const { simulator } = evidence;
    const { compares, firstCompare, firstAuxiliary, lanes } = simulator.block;
    const bits = Array.from({ length: compares.count * lanes }, (_, at) => [
      at % compares.count,
      Math.floor(at / compares.count),
    ]);
    const levels = () => bits.map(([compare, lane]) => simulator.level(2 * (firstCompare + compare), lane));
    const outcomes = () => bits.map((bit) => evidence.outcome(...bit));
    const good = levels();
    evidence.distrust(0);
    const passing = outcomes();
    for (const [start, forces] of [
      ['reset', 1],
      ['clear', 2],
      ['reset', 0],
      ['reset', 1],
    ]) {
      evidence[start]();
      if (start === 'reset') expect(outcomes()).toEqual(passing);
      if (random.chance(0.5)) evidence.forget({ firstCycle: random.below(lanes), endCycle: lanes });
      for (let count = 0; count < 5; count++) evidence.fail(...random.pick(bits));
      simulator.setForces(
        Array.from({ length: forces }, () => ({
          node: firstAuxiliary - 1 - random.below(30),
          slots: 0,
          action: random.pick(['invert', 'unknown']),
          lanes: simulator.allLanes,
        })),
      );
      simulator.limitToChunks(0, 1);
      simulator.setForces([]);
      simulator.liftLimit();
      const [seen, now] = [outcomes(), levels()];
      const known = [...bits.keys()].filter((bit) => seen[bit] !== 'unknown');
      const unsure = known.filter((bit) => now[bit] === X);
      const wrong = known.filter(
        (bit) => now[bit] !== X && (now[bit] === good[bit]) === (seen[bit] === 'failed'),
      );
      const picked = [];
      evidence.forEachPicked(
        (_failed, isWrong) => isWrong,
        (compare, lane) => picked.push(lane * compares.count + compare),
      );
      const counts = evidence.recount();
      expect([
        picked.sort((a, b) => a - b),
        counts.unexplained + counts.mispredicted,
        counts.unsureFailed + counts.unsurePassed,
        evidence.countKnown(),
      ]).toEqual([wrong, wrong.length, unsure.length, known.length]);
    }
  }));

test('a block that is split by lanes fails the same bits, and keeps one graph', () => {
  const { subject } = randomDesign(1, '01', 300);
  const [{ program, model }] = subject.tests;
  const blocks = splitBlock(model.blocks[0], 0);
  expect(blocks.map(({ lanes, logic }) => [lanes, logic === model.blocks[0].logic])).toEqual([
    [128, true],
    [128, true],
    [44, true],
  ]);
  const split = { ...subject, tests: [new SimulatedTest(program, { ...model, blocks }, 0)] };
  const defects = ['n0', 'n1', 'n34', 'n35'].map((name, index) => ({
    kind: 'stuck-at',
    site: { net: findNet(subject.circuit, name) },
    value: index % 2,
  }));
  const failures = predictFailures(subject, defects, 0);
  expect(failures.length).toBeGreaterThan(30);
  expect(predictFailures(split, defects, 0)).toEqual(failures);
});

test('a stuck net gives the values that evaluating the gates one by one gives', () =>
  forSeeds((seed) => {
    const { random, gates, vectors, subject } = randomDesign(seed, '01', 8);
    const [stuck, value] = [random.below(36), random.below(2)];
    const defect = { kind: 'stuck-at', site: { net: findNet(subject.circuit, `n${stuck}`) }, value };
    vectors.forEach((vector, pattern) => {
      const values = [...vector].map((bit, net) => (net === stuck ? value : Number(bit)));
      for (const { type, inputs } of gates)
        values.push(values.length === stuck ? value : Number(TABLES[type](inputs.map((net) => values[net]))));
      const { faulty } = netValues(subject, [defect], 0, pattern);
      expect([30, 31, 32, 33, 34, 35].map((net) => faulty[findNet(subject.circuit, `n${net}`)])).toEqual(
        values.slice(30),
      );
    });
  }));

test("screening never loses the true site, and a probe's gain is what full simulation gives", () =>
  forSeeds((seed) => {
    const { random, subject } = randomDesign(seed, '01', 150);
    const pin = random.pick(subject.circuit.nets.readers);
    const net = subject.circuit.pins.net[pin];
    const value = random.below(2);
    const failures = predictFailures(subject, [{ kind: 'stuck-at', site: { net, pin }, value }], 0);
    fc.pre(failures.length > 0);
    withSymptoms(subject, failures, (symptoms) => {
      const site = symptoms.sites.fanOut(net) > 1 ? { net, pin } : { net };
      expect(symptoms.suspects).toContainEqual({ site, ceiling: symptoms.cost });
      for (const { site: other } of symptoms.suspects.slice(0, 10)) {
        const probed = sumOf(symptoms.flips.stuck(other).filter(({ wrong }) => wrong === value));
        expect(symptoms.changeBy({ kind: 'stuck-at', site: other, value })).toEqual(probed);
      }
    });
  }));

const largestBlock = () =>
  loadExample('datapath').tests[0].model.blocks.toSorted((a, b) => b.lanes - a.lanes)[0];

test.each([
  { isForced: false, isShared: false },
  { isForced: true, isShared: false },
  { isForced: true, isShared: true },
])("launch values are the good circuit's, whenever first read: %o", ({ isForced, isShared }) => {
  const block = largestBlock();
  const simulator = new BlockSimulator(block, 0, isShared ? new SharedValues(block) : undefined);
  const firstGate = FIRST_FREE_NODE + block.stimulus.count;
  const gates = isForced ? [...Array(block.firstAuxiliary).keys()].slice(firstGate) : [];
  simulator.setForces(gates.map((node) => ({ node, slots: 0, action: 'invert', lanes: simulator.allLanes })));
  const literals = Array.from(
    { length: 2 * (block.firstCompare - block.firstAuxiliary) },
    (_, index) => 2 * block.firstCompare - 1 - index,
  );
  const expected = simulateWord(block, 0);
  expect(literals.length).toBeGreaterThan(100);
  expect(literals.map((literal) => simulator.rails(literal).mayBeOne[0])).toEqual(
    literals.map((literal) => expected[literal]),
  );
});

test('simulators that share good values copy only pages that they change, and never disturb each other', () => {
  const block = largestBlock();
  const shared = new SharedValues(block);
  const [faulty, other] = [shared, new SharedValues(block, shared.memory)].map(
    (values) => new BlockSimulator(block, 0, values),
  );
  const literals = [...Array(2 * block.firstAuxiliary).keys()];
  const wordsOf = (simulator) => literals.map((literal) => simulator.word(literal, 1)).join();
  const plainly = (forces) => simulateWord(block, 1, forces).slice(0, literals.length).join();
  const random = new Random(1);
  for (let trial = 0; trial < 10; trial++) {
    const node = block.firstAuxiliary - 1 - random.below(block.firstAuxiliary >> 1);
    const forces = [{ node, slots: 0, action: 'invert', lanes: faulty.allLanes }];
    faulty.setForces(forces);
    expect([wordsOf(faulty), wordsOf(other)]).toEqual([plainly(forces), plainly([])]);
    expect([faulty, other].map(({ kernel }) => kernel.run.copiedBytes() > 0)).toEqual([true, false]);
    faulty.setForces([]);
    faulty.dropCopies();
    expect(faulty.kernel.run.copiedBytes()).toBe(0);
  }
});
