import { buildCircuit } from '../../server/src/design/buildCircuit.ts';
import { isBlackBox, readingsOf } from '../../server/src/design/infer/readings.ts';
import { findUnknownCells } from '../../server/src/design/infer/unknownCells.ts';
import { writeLiberty } from '../../server/src/design/infer/writeLiberty.ts';
import { parseLiberty } from '../../server/src/formats/liberty/parser.ts';
import { ProblemList } from '../../server/src/formats/problems.ts';
import { sourceFromText } from '../../server/src/formats/source.ts';
import { expectedAt } from '../../server/src/patterns/testerBits.ts';
import { randomStil, simulate } from './support.ts';

/** One of each cell that has an output, in one drive strength. Input pins of one name are tied together, and so are the clocks. */
function oneOfEach(library) {
  const cells = parseLiberty(library, new ProblemList())[0].groups.filter(({ type }) => type === 'cell');
  const ports = new Set();
  const outputsOf = new Map();
  const families = new Map(cells.map((cell) => [cell.names[0].replace(/_\d+$/, ''), cell]));
  const instances = [...families.values()].flatMap(({ names: [cell], groups }) => {
    const connections = groups.flatMap(({ type, names: [pin], attributes }) => {
      const direction = attributes.get('direction')?.value;
      if (type !== 'pin' || !/^(in|out)put$/.test(direction)) return [];
      const net = direction === 'output' ? `${cell}_${pin}` : /^CL?K/.test(pin) ? 'ck' : pin;
      if (direction === 'output') outputsOf.set(cell, [...(outputsOf.get(cell) ?? []), net]);
      ports.add(`${direction} ${net}`);
      return `.${pin}(${net})`;
    });
    return outputsOf.has(cell) ? `${cell} u_${cell} (${connections.join(', ')});` : [];
  });
  const text = `module top (${[...ports].join(', ')});\n${instances.join('\n')}\nendmodule`;
  return { netlists: [sourceFromText('cells.v', text)], outputsOf };
}

/**
 * Infers every cell of a Liberty file from its name and pins, with no patterns to help, and simulates the likeliest
 * reading against the real function. A cell is `unsure` if it has several likely readings, or none.
 */
export function gradeInference(library, levels = {}) {
  const { netlists, outputsOf } = oneOfEach(library);
  const { cells } = findUnknownCells({ netlists, libraries: [] }).value;
  const inferred = writeLiberty(cells.map((cell) => ({ cell, behaviour: readingsOf(cell)[0].value })));
  const circuits = [library, sourceFromText('inferred.lib', inferred)].map(
    (source) => buildCircuit({ netlists, libraries: [source] }).value,
  );
  const stil = randomStil(circuits[0], { vectors: 512, levels });
  const [real, ours] = circuits.map((circuit) => {
    const { answered } = simulate(circuit, stil);
    const levelsOf = (signal) =>
      Array.from({ length: answered.cycles }, (_, cycle) => expectedAt(answered, { cycle, signal }) ?? 'X');
    return new Map(answered.signals.map(({ name }, signal) => [name, levelsOf(signal)]));
  });
  // An X claims nothing, as for set together with reset, but most values must be given.
  const agrees = (net) => {
    const pairs = real.get(net).map((level, cycle) => level + ours.get(net)[cycle]);
    const count = (pattern) => pairs.filter((pair) => pattern.test(pair)).length;
    return count(/01|10|X[01]/) === 0 && count(/00|11/) >= 0.75 * count(/^[01]/);
  };
  const grades = { right: [], unsure: [], wrong: [] };
  for (const cell of cells) {
    const likely = readingsOf(cell).filter(({ stretch }) => stretch === 0);
    const isSure = !isBlackBox(likely[0]) && new Set(likely.map((one) => JSON.stringify(one))).size === 1;
    grades[isSure ? (outputsOf.get(cell.name).every(agrees) ? 'right' : 'wrong') : 'unsure'].push(cell.name);
  }
  return grades;
}
