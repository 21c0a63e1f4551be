import { modelsText } from '../../examples/make/cells.ts';
import { spiceText } from '../../examples/make/transistors.ts';
import { buildCircuit } from '../../server/src/design/buildCircuit.ts';
import { TransistorLibrary } from '../../server/src/design/transistors/library.ts';
import { parseLiberty } from '../../server/src/formats/liberty/parser.ts';
import { ProblemList } from '../../server/src/formats/problems.ts';
import { sourceFromText } from '../../server/src/formats/source.ts';
import { parseSpice, Spice } from '../../server/src/formats/spice/parser.ts';
import { openInclude } from '../../server/src/workspace/io/files.ts';
import { folderWith } from '../support/cli.ts';

/** One instance of each cell of a Liberty file, with every pin on a port of its own. */
function everyCell(liberty) {
  const cells = parseLiberty(liberty, new ProblemList())[0].groups.filter(({ type }) => type === 'cell');
  const ports = [];
  const instances = cells.map(({ names: [cell], groups }, index) => {
    const connections = groups.flatMap(({ type, names: [pin], attributes }) => {
      const direction = attributes.get('direction')?.value;
      if (type !== 'pin' || !/^(in|out)put$/.test(direction)) return [];
      ports.push(`${direction} n${index}_${pin}`);
      return `.${pin}(n${index}_${pin})`;
    });
    return `${cell} u${index} (${connections.join(', ')});`;
  });
  return sourceFromText('all.v', `module all (${ports.join(', ')});\n${instances.join('\n')}\nendmodule\n`);
}

/** Every cell of a Liberty file, with its transistors. Both are source files. */
export function transistorsOf(liberty, source, open = openInclude) {
  const circuit = buildCircuit({ netlists: [everyCell(liberty)], libraries: [liberty], openInclude }).value;
  const problems = new ProblemList();
  const spice = new Spice();
  parseSpice(source, spice, open, problems);
  const library = new TransistorLibrary(circuit, spice, { file: 'faultline.json', line: 1 }, problems);
  const cell = (name) => library.cell(circuit.cells.findIndex((type) => type.name === name));
  return { circuit, library, cell, problems: problems.list() };
}

/** The folder of a combinational design in the example's cells, with their transistors. */
export function gatesProject(inputs, outputs, gates, vectors, settings = {}) {
  const ports = [
    ...inputs.split(' ').map((net) => `input ${net}`),
    ...outputs.split(' ').map((net) => `output ${net}`),
  ];
  const tests = [{ patterns: 'all.ptn', logs: 'logs/*.log' }];
  return folderWith({
    'faultline.json': { netlist: 'top.v', libraries: 'cells.v', spice: 'cells.spice', tests, ...settings },
    'top.v': `module top (${ports.join(', ')});\n${gates}\nendmodule\n`,
    'cells.v': modelsText(),
    'cells.spice': spiceText(),
    'all.ptn': vectors.map((vector) => `T'${vector}'\n`).join(''),
  });
}
