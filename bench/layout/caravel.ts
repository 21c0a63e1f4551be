/** Makes the taped-out `caravel_clocking` block testable. It has no scan chains and no patterns of its own. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Random } from '../../server/src/formats/random.ts';
import { corpusPath, scratchFolder, writeProject } from '../support.ts';

const PATTERNS = 128;
const FLIP_FLOP = /sky130_fd_sc_hd__df\w+ (\S+) \(/g;

/** As under full scan, the tester sets what a flip-flop holds and sees what it would capture. Its pins stay where they are. */
const SCANNED_CELL = `\`celldefine
module scanned_flip_flop (CLK, CLK_N, D, SET_B, RESET_B, Q, LOADED, CAPTURED, VGND, VNB, VPB, VPWR);
  input CLK, CLK_N, D, SET_B, RESET_B, LOADED, VGND, VNB, VPB, VPWR;
  output Q, CAPTURED;
  buf (Q, LOADED);
  buf (CAPTURED, D);
endmodule
\`endcelldefine
`;

/** Returns the project file. The DEF and SPEF are used as they are. */
export function writeCaravelProject(folder = scratchFolder()): string {
  const original = gunzipSync(readFileSync(corpusPath('caravel/caravel_clocking.v.gz'))).toString();
  let count = 0;
  const scanned = original.replace(FLIP_FLOP, (_, name: string) => {
    const bit = count++;
    return `scanned_flip_flop ${name} (.LOADED(loaded[${bit}]), .CAPTURED(captured[${bit}]), `;
  });
  const netlist = scanned.replace(
    /(module caravel_clocking \()([^;]*;)/,
    `$1loaded, captured, $2 input [${count - 1}:0] loaded; output [${count - 1}:0] captured;`,
  );
  const inputs = [...netlist.matchAll(/\binput (?:\[(\d+):0\] )?\w+;/g)].reduce(
    (sum, [, highest]) => sum + 1 + Number(highest ?? 0),
    0,
  );
  const random = new Random(1);
  const pattern = (): string => `T'${Array.from({ length: inputs }, () => random.below(2)).join('')}'\n`;
  writeFileSync(join(folder, 'scanned.v'), netlist);
  writeFileSync(join(folder, 'scanned_cell.v'), SCANNED_CELL);
  writeFileSync(join(folder, 'random.ptn'), Array.from({ length: PATTERNS }, pattern).join(''));
  const settings = {
    netlist: 'scanned.v',
    libraries: [corpusPath('sky130/sky130hd_tt.lib.gz'), 'scanned_cell.v'],
    def: corpusPath('caravel/caravel_clocking.def.gz'),
    spef: corpusPath('caravel/caravel_clocking.nom.spef.gz'),
    tests: [{ patterns: 'random.ptn', logs: 'logs/*.log' }],
  };
  return writeProject(settings, folder);
}
