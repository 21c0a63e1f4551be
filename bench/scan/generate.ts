/** A scan design of any size: blocks of random logic between flip-flops, each block reading its neighbour's too. */
import { closeSync, openSync, writeSync } from 'node:fs';
import { Random } from '../../server/src/formats/random.ts';
import type { ScanPins } from './program.ts';

const GATES_PER_BLOCK = 1000;
const FLIP_FLOPS_PER_BLOCK = 70;
const LAYERS = 12;
const MAX_CHAINS = 100;
const INPUTS = 32;
const TYPES = ['NAND2', 'NAND2', 'NAND2', 'NOR2', 'NOR2', 'AND2', 'OR2', 'XOR2', 'XOR2', 'INV'];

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
    const { lines, last } = blockLogic(`b${block}`, [...states, ...neighbours, random.pick(inputs)], random);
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

/** Every net of a layer feeds the next, so that none is left unobserved. */
function blockLogic(
  block: string,
  sources: readonly string[],
  random: Random,
): { lines: string[]; last: readonly string[] } {
  const lines: string[] = [];
  const earlier = [...sources];
  let last = sources;
  for (let layer = 0; layer < LAYERS; layer++) {
    const width =
      layer === LAYERS - 1
        ? FLIP_FLOPS_PER_BLOCK
        : Math.round((GATES_PER_BLOCK - FLIP_FLOPS_PER_BLOCK) / (LAYERS - 1));
    const previous = last;
    last = Array.from({ length: width }, (_, index) => {
      const net = `${block}_n${layer}_${index}`;
      const second = previous[index + width];
      const type = second ? random.pick(TYPES.slice(0, -1)) : random.pick(TYPES);
      const other = type === 'INV' ? '' : `, .B(${second ?? random.pick(earlier)})`;
      lines.push(
        `${type} ${block}_g${layer}_${index} (.A(${previous[index % previous.length]})${other}, .Y(${net}));`,
      );
      return net;
    });
    earlier.push(...last);
  }
  return { lines, last };
}
