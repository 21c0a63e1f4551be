/** A scan design of any size: blocks of random logic between flip-flops, each block reading its neighbour's too. */
import { closeSync, openSync, writeSync } from 'node:fs';
import { Random } from '../../server/src/formats/random.ts';
import type { ScanPins } from './program.ts';
import { cellText, randomLogic } from './randomLogic.ts';

const GATES_PER_BLOCK = 1000;
const FLIP_FLOPS_PER_BLOCK = 70;
const LAYERS = 12;
const MAX_CHAINS = 100;
const INPUTS = 32;

const gateCell = (name: string, pins: readonly string[], logic: string): string =>
  `cell (${name}) { ${pins.map((pin) => `pin (${pin}) { direction : input; }`).join(' ')} pin (Y) { direction : output; function : "${logic}"; } }`;

export const GENERATED_LIBRARY = `library (generated) {
  ${Object.entries({ NAND2: '!(A & B)', NOR2: '!(A | B)', AND2: 'A & B', OR2: 'A | B', XOR2: 'A ^ B' })
    .map(([name, logic]) => gateCell(name, ['A', 'B'], logic))
    .join('\n')}
  ${gateCell('INV', ['A'], '!A')}
  cell (SDFF) {
    ff (IQ, IQN) { clocked_on : "CK"; next_state : "(D & !SE) | (SI & SE)"; }
    pin (CK, D, SI, SE) { direction : input; }
    pin (Q) { direction : output; function : "IQ"; }
  }
}
`;

/** Writes a flat netlist, and returns its scan pins. */
export function generateDesign(file: string, gates: number): ScanPins {
  const random = new Random(gates);
  const blocks = Math.round(gates / GATES_PER_BLOCK);
  const chains = Math.min(MAX_CHAINS, blocks);
  const names = (stem: string, count: number): string[] =>
    Array.from({ length: count }, (_, index) => `${stem}${index}`);
  const [inputs, scanIns, scanOuts] = [names('in', INPUTS), names('si', chains), names('so', chains)];
  const descriptor = openSync(file, 'w');
  writeSync(
    descriptor,
    `module generated (input ck, se, ${[...inputs, ...scanIns].join(', ')}, output ${scanOuts.join(', ')});\n`,
  );
  const tails = [...scanIns];
  for (let block = 0; block < blocks; block++) {
    const states = names(`b${block}_q`, FLIP_FLOPS_PER_BLOCK);
    const neighbours = names(`b${(block + 1) % blocks}_q`, FLIP_FLOPS_PER_BLOCK / 2);
    const sources = [...states, ...neighbours, random.pick(inputs)];
    const size = { gates: GATES_PER_BLOCK, outputs: FLIP_FLOPS_PER_BLOCK, layers: LAYERS };
    const { cells, last } = randomLogic(`b${block}`, sources, size, random);
    const lines = cells.map(cellText);
    states.forEach((state, index) => {
      lines.push(
        `SDFF ${state}_reg (.D(${last[index % last.length]}), .SI(${tails[block % chains]}), .SE(se), .CK(ck), .Q(${state}));`,
      );
      tails[block % chains] = state;
    });
    writeSync(descriptor, `${lines.join('\n')}\n`);
  }
  writeSync(
    descriptor,
    `${scanOuts.map((name, chain) => `assign ${name} = ${tails[chain]};`).join('\n')}\nendmodule\n`,
  );
  closeSync(descriptor);
  return {
    clock: 'ck',
    enable: 'se',
    scanIns,
    scanOuts,
    shifts: FLIP_FLOPS_PER_BLOCK * Math.ceil(blocks / chains),
  };
}
