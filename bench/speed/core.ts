/** An ITC'99 processor as library cells, to be copied into a larger chip. */
import { type SourceFile, textOf } from '../../server/src/formats/source.ts';
import { readSource } from '../../server/src/workspace/io/files.ts';
import { CHIP_MODELS } from '../scan/gatedProject.ts';
import type { Cell } from '../scan/randomLogic.ts';
import { corpusPath } from '../support.ts';

export interface Core {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly flipFlops: readonly { readonly output: string; readonly data: string }[];
  readonly gates: readonly Cell[];
}

const INPUT_PINS = ['A', 'B', 'C', 'D', 'E'];
const FORMULAS = { AND: ['', '&'], NAND: ['!', '&'], OR: ['', '|'], NOR: ['!', '|'] };

function wideGateModels(): string[] {
  return Object.entries(FORMULAS).flatMap(([family, [inversion, operator]]) =>
    [3, 4, 5].flatMap((width) => {
      if (CHIP_MODELS.includes(`module ${family}${width} `)) return [];
      const pins = INPUT_PINS.slice(0, width);
      const formula = `${inversion}(${pins.join(` ${operator} `)})`;
      return `module ${family}${width} (input ${pins.join(', ')}, output Y);\n  assign Y = ${formula};\nendmodule\n`;
    }),
  );
}

export const CORE_MODELS = [CHIP_MODELS, ...wideGateModels()].join('\n');

/** `family` is as in a .bench file. The cell is called after its output. */
export function gate(family: string, output: string, inputs: readonly string[]): Cell {
  const pins = Object.fromEntries(inputs.map((net, index) => [INPUT_PINS[index], net]));
  const type = family === 'NOT' ? 'INV' : `${family}${inputs.length}`;
  return { type, name: `u_${output}`, pins: { ...pins, Y: output } };
}

export function readCore(name: string): Core {
  const text = textOf((readSource(corpusPath(`itc99/${name}.bench.gz`)).value as SourceFile).bytes);
  const ports = (direction: string): string[] =>
    Array.from(text.matchAll(new RegExp(`^${direction}\\((\\w+)\\)`, 'gm')), ([, net]) => net);
  const statements = Array.from(text.matchAll(/^(\w+) = (\w+)\((.*)\)/gm), ([, output, family, inputs]) => {
    return { output, family, inputs: inputs.split(', ') };
  });
  return {
    inputs: ports('INPUT'),
    outputs: ports('OUTPUT'),
    flipFlops: statements
      .filter(({ family }) => family === 'DFF')
      .map(({ output, inputs }) => ({ output, data: inputs[0] })),
    gates: statements
      .filter(({ family }) => family !== 'DFF')
      .map(({ family, output, inputs }) => gate(family, output, inputs)),
  };
}
