/** The example with transistors and a layout. A defective cell is solved in ngspice, and its model played in Icarus. */
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildCircuit } from '../../server/src/design/buildCircuit.ts';
import type { Circuit } from '../../server/src/design/circuit.ts';
import { cellOf, findInstance } from '../../server/src/design/lookup.ts';
import { sourceFromText } from '../../server/src/formats/source.ts';
import { openInclude } from '../../server/src/workspace/io/files.ts';
import { type SpiceDefect, solveInNgspice, spiceLibrary } from '../../test/support/ngspice.ts';
import { libertyText, modelsText } from './cells.ts';
import { type ExampleDie, logOf } from './dies.ts';
import { defText, lefText } from './layout.ts';
import { type Module, netlistText } from './netlist.ts';
import { plainPatterns, programOf, withIcarusValues } from './patterns.ts';
import { insertScan } from './scan.ts';
import { synthesise } from './synthesis.ts';
import { spiceText } from './transistors.ts';

const TOP = 'meter';
const CAPTURE_PERIOD_NS = 4;

export interface MicroscopeDie extends ExampleDie {
  /** No short touches an input, and no open leaves any node but the output floating. */
  readonly inside?: { readonly instance: string; readonly defect: SpiceDefect };
}

export const MICROSCOPE_DIES: readonly MicroscopeDie[] = [
  {
    log: 'logs/short-inside.log',
    at: [4, 4],
    defects: [],
    inside: {
      instance: 'average/u_sum4_n2',
      defect: { type: 'short', nodes: ['neither', 'VSS'], ohms: 200 },
    },
  },
  {
    log: 'logs/at-speed/open-inside.log',
    at: [7, 10],
    defects: [],
    inside: {
      instance: 'average/u_sum2_n1',
      defect: { type: 'open', transistor: 'MN2', terminals: ['drain'] },
    },
  },
  {
    log: 'logs/bridge.log',
    at: [9, 5],
    defects: [{ kind: 'bridge', pins: ['average/u_sum3_n3/Y', 'peak/u_rising_n5/Y'], rule: 'wired-and' }],
  },
  {
    log: 'logs/open.log',
    at: [2, 8],
    defects: [{ kind: 'open', pins: ['average/u_sum6_n3/C', 'average/u_sum7_n3/C'] }],
  },
];

/** The netlist with one instance changed to a model of its defect, which holds its output where that floats. */
function withDefectInside(netlist: string, circuit: Circuit, inside: MicroscopeDie['inside']): string {
  if (!inside) return netlist;
  const { instance, defect } = inside;
  const { name: cell, pins } = cellOf(circuit, findInstance(circuit, instance));
  const inputs = pins.filter(({ direction }) => direction === 'input').map(({ name }) => name);
  const rows = Array.from({ length: 2 ** inputs.length }, (_, row) =>
    row.toString(2).padStart(inputs.length, '0'),
  );
  const [low, high] = [0, 1].map((bias) =>
    solveInNgspice(
      spiceLibrary(spiceText()),
      rows.map((row) => {
        const levels = Object.fromEntries(inputs.map((pin, index) => [pin, Number(row[index])]));
        return { cell, inputs: levels, defect, bias };
      }),
    ).map(({ Y }) => Math.round(Y)),
  );
  const cases = rows.flatMap((row, index) =>
    low[index] === high[index] ? `'b${row}: Y = ${low[index]};` : [],
  );
  // Gates without delay make glitches without width, which must charge nothing.
  const model = `module DEFECTIVE (input ${inputs.join(', ')}, output reg Y = 0);
    wire [${inputs.length - 1}:0] #0.01 row = {${inputs.join(', ')}};
    always @(row) case (row) ${cases.join(' ')} endcase\nendmodule\n`;
  const statement = `  ${cell} ${instance.split('/').at(-1)} (`;
  if (netlist.split(statement).length !== 2) throw new Error(`The name of ${instance} is not unique.`);
  return netlist.replace(statement, statement.replace(cell, 'DEFECTIVE')) + model;
}

/** `scratch` holds cells.lib. */
export function makeMicroscope(scratch: string, save: (path: string, text: string) => void): void {
  copyFileSync(fileURLToPath(new URL('rtl/meter.v', import.meta.url)), join(scratch, 'meter.v'));
  const design = insertScan(synthesise(scratch, 'meter.v', TOP), TOP, [['average'], ['peak']]);
  const netlist = netlistText(design.netlist);
  const circuit = buildCircuit({
    netlists: [sourceFromText('meter.v', netlist)],
    libraries: [sourceFromText('cells.lib', libertyText())],
    openInclude,
  }).value as Circuit;
  save('microscope/cells.v', modelsText());
  save('microscope/cells.spice', spiceText());
  save('microscope/cells.lef', lefText(circuit));
  save('microscope/meter.v', netlist);
  save('microscope/meter.def.gz', defText(circuit));

  const tests = [
    { name: 'stuck-at', patterns: 'stuck-at.stil', logs: 'logs/*.log' },
    { name: 'at-speed', patterns: 'at-speed.stil', logs: 'logs/at-speed/*.log' },
  ];
  for (const { name, patterns } of tests) {
    const isAtSpeed = name === 'at-speed';
    const set = plainPatterns(
      design.netlist.get(TOP) as Module,
      design,
      isAtSpeed ? CAPTURE_PERIOD_NS : undefined,
    );
    const stil = withIcarusValues(set, { verilog: modelsText() + netlist, top: TOP });
    save(`microscope/${patterns}`, stil);
    for (const die of MICROSCOPE_DIES.filter(({ log }) => log.includes('at-speed') === isAtSpeed)) {
      const verilog = modelsText() + withDefectInside(netlist, circuit, die.inside);
      save(`microscope/${die.log}`, logOf(die, { verilog, top: TOP, program: programOf(stil) }));
    }
  }
  const project = {
    netlist: 'meter.v',
    libraries: 'cells.v',
    spice: 'cells.spice',
    def: 'meter.def.gz',
    lef: 'cells.lef',
    tests,
  };
  save('microscope/faultline.json', `${JSON.stringify(project, undefined, 2)}\n`);
}
