/** Small circuits, and a reference for them that shares no code with the product. */
import { expect } from 'vitest';
import { ASSUMED_SCAN, withAssumedScan } from '../../server/src/design/assumedScan.ts';
import { buildCircuit } from '../../server/src/design/buildCircuit.ts';
import { sourceFromText } from '../../server/src/formats/source.ts';
import { buildTestModel } from '../../server/src/patterns/buildModel.ts';
import { readProgram } from '../../server/src/patterns/readProgram.ts';
import { writeStil } from '../../server/src/patterns/writeStil.ts';
import { SimulatedTest } from '../../server/src/simulation/blocks/simulatedTest.ts';
import { verify } from '../../server/src/simulation/goodCircuit/verify.ts';
import { openInclude } from '../../server/src/workspace/io/files.ts';

/** From `inputs | outputs | net=TYPE(net,...) ...`, with gates in evaluation order. */
export function netlistOf(text) {
  const [inputs, outputs, gates] = text.split('|').map((part) => part.trim().split(/\s+/));
  const parsed = gates.map((gate) => gate.split(/[=(,)]/).slice(0, -1));
  return { inputs, outputs, gates: parsed.map(([net, type, ...from]) => ({ net, type, from })) };
}

/** The ISCAS benchmarks of Brglez, Fujiwara, Bryan and Kozminski. */
export const C17 = netlistOf(`n1 n2 n3 n6 n7 | n22 n23 | n10=NAND(n1,n3) n11=NAND(n3,n6) n16=NAND(n2,n11)
  n19=NAND(n11,n7) n22=NAND(n10,n16) n23=NAND(n16,n19)`);
export const S27 =
  netlistOf(`G0 G1 G2 G3 | G17 | G5=DFF(G10) G6=DFF(G11) G7=DFF(G13) G14=NOT(G0) G8=AND(G14,G6)
  G12=NOR(G1,G7) G15=OR(G12,G8) G16=OR(G3,G8) G9=NAND(G16,G15) G11=NOR(G5,G9) G17=NOT(G11) G10=NOR(G14,G11)
  G13=NOR(G2,G12)`);

export function randomNetlist(random, { inputs, gates, flipFlops = 0 }) {
  const names = (prefix, count) => Array.from({ length: count }, (_, index) => `${prefix}${index}`);
  const nets = [...names('i', inputs), ...names('q', flipFlops)];
  const logic = names('g', gates).map((net) => {
    const type = random.pick(['AND', 'NAND', 'OR', 'NOR', 'XOR', 'NOT']);
    const from = random.shuffled(nets).slice(0, type === 'NOT' ? 1 : 2 + random.below(2));
    nets.push(net);
    return { net, type, from };
  });
  const stored = names('q', flipFlops).map((net) => ({ net, type: 'DFF', from: [random.pick(logic).net] }));
  const all = [...stored, ...logic];
  const outputs = names('g', gates).filter(
    (net) => !all.some(({ from }) => from.includes(net)) || net === nets.at(-1),
  );
  return { inputs: names('i', inputs), outputs, gates: all };
}

export const benchText = ({ inputs, outputs, gates }) =>
  [
    ...inputs.map((net) => `INPUT(${net})`),
    ...outputs.map((net) => `OUTPUT(${net})`),
    ...gates.map(({ net, type, from }) => `${net} = ${type}(${from})`),
  ].join('\n');

export function designOf(text, name = 'small.bench', options = {}) {
  const { value, problems } = buildCircuit({
    netlists: [sourceFromText(name, text)],
    libraries: [],
    openInclude,
    ...options,
  });
  expect(problems.filter(({ severity }) => severity === 'error')).toEqual([]);
  return { circuit: value, tests: [] };
}

/** Adds the program as a test, by way of its STIL text, which must pass the check. */
export function withTest(design, generated) {
  const read = readProgram(sourceFromText('generated.stil', writeStil(generated, 'test')), { openInclude });
  expect(read.problems).toEqual([]);
  const isScanned = read.value.signals.some(({ name }) => name === ASSUMED_SCAN.enable);
  const circuit = isScanned ? withAssumedScan(design.circuit) : design.circuit;
  const model = buildTestModel(circuit, read.value, { compactor: design.compactor });
  const test = new SimulatedTest(read.value, model.value, design.tests.length);
  expect([...model.problems, ...verify(test).problems]).toEqual([]);
  return { ...design, circuit, tests: [...design.tests, test] };
}

export const X = 2;
const not = (value) => (value === X ? X : 1 - value);
const and = (values) => (values.includes(0) ? 0 : values.includes(X) ? X : 1);
const GATES = {
  AND: and,
  NAND: (values) => not(and(values)),
  NOR: (values) => and(values.map(not)),
  OR: (values) => not(and(values.map(not))),
  XOR: (values) => (values.includes(X) ? X : values.reduce((sum, value) => sum ^ value)),
  NOT: ([value]) => not(value),
};

/** One cycle in three values. A fault is `{net, pin?, value}`, where a pin is `gate/A1`, `gate/D` or an output's name. */
export function evaluate({ inputs, outputs, gates }, vector, state, fault) {
  const values = {};
  const drive = (net, value) => {
    values[net] = fault?.net === net && !fault.pin ? fault.value : value;
  };
  const read = (net, pin) => (fault?.net === net && fault.pin === pin ? fault.value : values[net]);
  const stored = gates.filter(({ type }) => type === 'DFF');
  inputs.forEach((net, index) => void drive(net, (vector >> index) & 1));
  stored.forEach(({ net }, index) => void drive(net, state[index]));
  for (const { net, type, from } of gates.filter((gate) => gate.type !== 'DFF')) {
    drive(
      net,
      GATES[type](from.map((input, index) => read(input, `${net}/A${type === 'NOT' ? '' : index + 1}`))),
    );
  }
  return {
    values,
    outputs: outputs.map((net) => read(net, net)),
    next: stored.map(({ net, from }) => read(from[0], `${net}/D`)),
  };
}

/** A reported site, as a fault of `evaluate`. */
export const faultAt = ({ net, pin, behaviour }) => ({ net, pin, value: /1|fall/.test(behaviour) ? 1 : 0 });

export const range = (count) => Array.from({ length: count }, (_, index) => index);
