import { predictFailures } from '../../server/src/defects/replay.ts';
import { findNet } from '../../server/src/design/lookup.ts';
import { diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { FOLDED } from '../../server/src/protocol/pages.ts';
import { answerPage } from '../../server/src/views/answerPage.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { folderWith } from '../support/cli.ts';
import { diagnosed, examplePath } from '../support/page.ts';

const examples = new Map();

export function exampleDie(log, project = 'datapath') {
  if (!examples.has(project)) examples.set(project, loadProject(examplePath(project)).value);
  return diagnosed(examples.get(project), examplePath(project, 'logs', log));
}

/** The folder of a combinational design, tested with every combination of its inputs. */
export function projectOf(verilog, inputs) {
  const vectors = Array.from(
    { length: 2 ** inputs },
    (_, row) => `T'${row.toString(2).padStart(inputs, '0')}'\n`,
  );
  const project = { netlist: 'top.v', tests: [{ patterns: 'all.ptn' }] };
  return folderWith({ 'faultline.json': project, 'top.v': verilog, 'all.ptn': vectors.join('') });
}

export function designOf(verilog, inputs) {
  const { value, problems } = loadProject(projectOf(verilog, inputs));
  if (!value) throw new Error(problems[0].message);
  return value;
}

export const stuckAt = (subject, net, value) => ({
  kind: 'stuck-at',
  site: { net: findNet(subject.circuit, net) },
  value,
});

/** A die that fails as these defects predict. */
export function dieWith(subject, defects, log = 'die.log') {
  const failures = predictFailures(subject, defects, 0).map((bit, index) => ({ ...bit, line: index + 1 }));
  const die = {
    log,
    line: 1,
    results: [{ test: 0, log, failures, unrecorded: [] }],
    currents: [],
    problems: [],
  };
  return { subject, die, diagnosis: diagnoseDie(subject, die) };
}

/** The same die with other explanations, as rivals for one defect. */
export function suspecting(dieCase, rivals) {
  const { report } = dieCase.diagnosis;
  const candidates = rivals.map(() => report.defects[0].candidates[0]);
  return { ...dieCase, diagnosis: { report: { ...report, defects: [{ candidates }] }, defects: [rivals] } };
}

export const evidenceOf = (dieCase, choice = {}) =>
  answerPage(dieCase, { kind: 'evidence', defect: 0, candidate: 0, ...choice });

export const coneOf = (dieCase, request, unfolding = {}) =>
  answerPage(dieCase, {
    kind: 'cone',
    defect: 0,
    candidate: 0,
    test: 0,
    ...request,
    unfolding: { ...FOLDED, ...unfolding },
  });

/** y = a AND b, and z = y OR c. Pattern n applies n in binary to a, b, c. */
export const AND_OR = `module top(a, b, c, y, z); input a, b, c; output y, z;
  and g1(y, a, b);
  or g2(z, y, c);
endmodule`;

export const HOSTILE = ['</script><img/src=x/onerror=alert(1)>', '=cmd|"/c"!A1', '&amp;]]><!--\'"'];

export const HOSTILE_DESIGN = `module top(a, b, \\${HOSTILE[2]} ); input a, b; output \\${HOSTILE[2]} ;
  xor \\${HOSTILE[0]} (\\${HOSTILE[1]} , a, b);
  not \\@g (\\${HOSTILE[2]} , \\${HOSTILE[1]} );
endmodule`;

/** One gate whose output reaches each of many outputs through its own row of gates. */
export function fanDesign(outputs, depth) {
  const names = Array.from({ length: outputs }, (_, index) => `o${index}`);
  const rows = names.flatMap((name, row) =>
    Array.from({ length: depth }, (_, step) => {
      const [from, to] = [
        step === 0 ? 'hub' : `${name}_${step}`,
        step === depth - 1 ? name : `${name}_${step + 1}`,
      ];
      return `xor g${row}_${step}(${to}, ${from}, i[${(row + step) % 9}]);`;
    }),
  );
  return designOf(
    `module top(i, ${names}); input [8:0] i; output ${names};\nxor source(hub, i[0], i[1]);\n${rows.join('\n')}\nendmodule`,
    9,
  );
}

/** What a drawn symbol computes from the values at its pins, top to bottom. */
export function evaluateSymbol({ shape, groups = [] }, values) {
  const rest = [...values];
  const grouped = groups.map((size) => rest.splice(0, size));
  const [all, any] = [(bits) => bits.every(Boolean), (bits) => bits.some(Boolean)];
  const functions = {
    buffer: () => values[0],
    and: () => all(values),
    or: () => any(values),
    xor: () => values.filter(Boolean).length % 2,
    mux: () => values[values[2]],
    'and-or': () => any(grouped.map(all)),
    'or-and': () => all(grouped.map(any)),
  };
  return Number(functions[shape]());
}
