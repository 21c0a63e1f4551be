/** A small scan design, and its patterns worked out from its equations: the source of every form's test file. */
import { Random } from '../../server/src/formats/random.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { folderWith } from '../support/cli.ts';

export const CELLS = `module SFF (D, SI, SE, CK, Q, QN); input D, SI, SE, CK; output Q, QN; reg Q;
  always @(posedge CK) Q <= SE ? SI : D; assign QN = ~Q; endmodule
module AND2 (A, B, Y); input A, B; output Y; and (Y, A, B); endmodule
module XOR2 (A, B, Y); input A, B; output Y; xor (Y, A, B); endmodule
module OR2 (A, B, Y); input A, B; output Y; or (Y, A, B); endmodule
`;

/** Chain c1 runs si1, r0, r1, an inversion, r2, so1. Chain c2 runs si2, r3, r4, so2. */
export const NETLIST = `module top (ck, se, si1, si2, d, so1, so2, y);
  input ck, se, si1, si2; input [1:0] d; output so1, so2, y;
  wire q0, q1, n1, q3, m, e0, e2, e3, e4;
  AND2 g0 (.A(q0), .B(d[0]), .Y(m));
  XOR2 g1 (.A(so1), .B(d[1]), .Y(e0));
  XOR2 g2 (.A(m), .B(q3), .Y(e2));
  OR2 g3 (.A(q1), .B(so2), .Y(e3));
  XOR2 g4 (.A(q0), .B(so1), .Y(e4));
  XOR2 g5 (.A(m), .B(q1), .Y(y));
  SFF r0 (.D(e0), .SI(si1), .SE(se), .CK(ck), .Q(q0), .QN());
  SFF r1 (.D(m), .SI(q0), .SE(se), .CK(ck), .Q(q1), .QN(n1));
  SFF r2 (.D(e2), .SI(n1), .SE(se), .CK(ck), .Q(so1), .QN());
  SFF r3 (.D(e3), .SI(si2), .SE(se), .CK(ck), .Q(q3), .QN());
  SFF r4 (.D(e4), .SI(q3), .SE(se), .CK(ck), .Q(so2), .QN());
endmodule
`;

/** Net m stuck at 1. */
export const DEFECT = { kind: 'stuck-at', pin: 'g0/Y', value: 1 };
export const FAULTY_NETLIST = NETLIST.replace('AND2 g0 (.A(q0), .B(d[0]),', "AND2 g0 (.A(1'b1), .B(1'b1),");

const output = ([q0, q1], d0) => (q0 & d0) ^ q1;
const captured = ([q0, q1, q2, q3, q4], d1, d0) => [q2 ^ d1, q0 & d0, (q0 & d0) ^ q3, q1 | q4, q0 ^ q2];
/** In shift order. */
const cellsOf = ([q0, q1, q2, q3, q4]) => [`${q2}${q1}${q0}`, `${q4}${q3}`];

const random = new Random(3);
export const PATTERNS = Array.from({ length: 16 }, () => {
  const [d1, d0, ...state] = Array.from({ length: 7 }, () => random.below(2));
  const next = captured(state, d1, d0);
  return {
    d: `${d1}${d0}`,
    yBefore: output(state, d0),
    loadCells: cellsOf(state),
    unloadCells: cellsOf(next),
    loadPins: cellsOf(state.with(2, 1 - state[2])),
    unloadPins: cellsOf(next.with(0, 1 - next[0]).with(1, 1 - next[1])),
  };
});

export function projectWith(files, patterns, netlist = NETLIST) {
  const project = { netlist: 'top.v', libraries: 'cells.v', tests: [{ patterns }] };
  return folderWith({ 'top.v': netlist, 'cells.v': CELLS, 'faultline.json': project, ...files });
}

export const load = (...given) => loadProject(projectWith(...given));
