import { fileURLToPath } from 'node:url';
import { injectInto } from '../../server/src/defects/inject.ts';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { parseDefect } from '../../server/src/defects/text.ts';
import { buildCircuit } from '../../server/src/design/buildCircuit.ts';
import { diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { DieEvidence } from '../../server/src/diagnosis/evidence/dieEvidence.ts';
import { Symptoms } from '../../server/src/diagnosis/evidence/symptoms.ts';
import { Random } from '../../server/src/formats/random.ts';
import { sourceFromText } from '../../server/src/formats/source.ts';
import { buildTestModel } from '../../server/src/patterns/buildModel.ts';
import { plainProgram } from '../../server/src/patterns/plainProgram.ts';
import { SimulatedTest } from '../../server/src/simulation/blocks/simulatedTest.ts';
import { withExpectedValues } from '../../server/src/simulation/goodCircuit/expectedValues.ts';
import { openInclude } from '../../server/src/workspace/io/files.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';

export const exampleFolder = (name) => fileURLToPath(new URL(`../../examples/${name}`, import.meta.url));

/** Without its delays, so that only the logic models compete. */
export function loadExample(name) {
  const { circuit, tests } = loadProject(exampleFolder(name)).value;
  return { circuit, tests };
}

export function circuitOf(text, file = 'design.bench') {
  const { value, problems } = buildCircuit({
    netlists: [sourceFromText(file, text)],
    libraries: [],
    openInclude,
  });
  if (!value) throw new Error(problems[0].message);
  return value;
}

/** From lines such as `z = AND(a, b)`; the vectors give the inputs in order. */
export function combinational(inputs, outputs, gates, vectors) {
  const ports = [
    ...inputs.split(' ').map((net) => `INPUT(${net})`),
    ...outputs.split(' ').map((net) => `OUTPUT(${net})`),
  ];
  const circuit = circuitOf([...ports, ...gates].join('\n'));
  const blank = plainProgram(
    'vectors',
    circuit,
    vectors.map((bits, line) => ({ bits, line })),
  );
  const program = withExpectedValues(new SimulatedTest(blank, buildTestModel(circuit, blank).value, 0));
  return { circuit, tests: [new SimulatedTest(program, buildTestModel(circuit, program).value, 0)] };
}

export const allVectors = (inputs) =>
  Array.from({ length: 2 ** inputs }, (_, row) => row.toString(2).padStart(inputs, '0'));

export const defectsOf = (subject, texts, test = 0) => {
  const random = new Random(1);
  return texts.map((text) => parseDefect(subject, test, text, random));
};

export const resultOf = (failures, test = 0, unrecorded = []) => ({
  test,
  log: 'die',
  failures: failures.map((bit) => ({ ...bit, line: 1 })),
  unrecorded,
});
export const dieOf = (...results) => ({ log: 'die', results, currents: [], problems: [] });

/** For a combinational subject: `['m n', '', 'q']` fails m and n in pattern 0, and q in pattern 2. */
export function failuresAt(subject, byPattern) {
  const names = subject.tests[0].program.signals.map(({ name, direction }) =>
    direction === 'output' ? name : '',
  );
  return byPattern.flatMap((outputs, cycle) =>
    outputs
      .split(' ')
      .filter(Boolean)
      .map((name) => ({ cycle, signal: names.indexOf(name) })),
  );
}

export const reportOn = (subject, failures, test = 0) =>
  diagnoseDie(subject, dieOf(resultOf(failures, test))).report;

/** Injects defects, written as for `inject`, and diagnoses their log. */
export const reportOnInjected = (subject, texts, test = 0) =>
  reportOn(subject, predictFailures(subject, defectsOf(subject, texts, test), test), test);

export const netsOf = (candidate) => [...new Set(candidate.sites.map(({ net }) => net))].sort();
export const candidatesOf = (report) => report.defects.flatMap(({ candidates }) => candidates);
export const listedNets = (report) => candidatesOf(report).flatMap(netsOf);

/** Runs `read` on what a log of the first test leaves to explain. */
export function withSymptoms(subject, failures, read) {
  const evidence = new DieEvidence(subject, dieOf(resultOf(failures)), injectInto);
  try {
    return read(new Symptoms(evidence));
  } finally {
    evidence.close();
  }
}
