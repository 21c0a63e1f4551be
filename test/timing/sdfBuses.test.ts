import { expect, test } from 'vitest';
import { arcAt } from '../../server/src/design/delays/delays.ts';
import { findPin } from '../../server/src/design/lookup.ts';
import { toNs } from '../../server/src/formats/sdf/entries.ts';
import { build } from '../design/support.ts';
import { bind, sdfCell, sdfFile } from './support.ts';

const { value: circuit } = build(
  'module top (a, y); input [1:0] a; output [1:0] y; PAIR u (.A(a), .Y(y)); endmodule',
  {
    library:
      'module PAIR (A, Y); input [1:0] A; output [1:0] Y; and (Y[0], A[0], A[1]); or (Y[1], A[0], A[1]); endmodule',
  },
);
const pin = (name) => findPin(circuit, `u/${name}`);
const ALL_ARCS = sdfCell('PAIR', 'u', '(IOPATH A Y (1))');

test('a range or a whole bus stands for each of its bits', () => {
  const wires = '(INTERCONNECT a[1:0] u/A[0:1] (3)) (PORT y[1:0] (4)) (NETDELAY y[0] (5))';
  const { delays, messages } = bind(
    circuit,
    sdfFile(ALL_ARCS, sdfCell('PAIR', 'u', '(IOPATH A[1:0] Y[1] (2))'), sdfCell('top', '', wires)),
  );
  const arcs = ['Y[0]', 'Y[1]'].flatMap((to) =>
    ['A[0]', 'A[1]'].map((from) => toNs(delays.arcs[arcAt(circuit, delays, pin(from), pin(to))])),
  );
  const ports = ['y[0]', 'y[1]'].map((name) => circuit.ports.findIndex((port) => port.name === name));
  expect([messages, arcs]).toEqual([[], [1, 1, 2, 2]]);
  expect(['A[0]', 'A[1]'].map((name) => toNs(delays.wire[2 * pin(name)]))).toEqual([3, 3]);
  expect(ports.map((port) => toNs(delays.portWire[2 * port]))).toEqual([5, 4]);
});

test.each([
  [sdfCell('PAIR', 'u', '(IOPATH A[2:0] Y (1))'), 'has no pin "A[2:0]"'],
  [sdfCell('PAIR', 'u', '(IOPATH Y[0] A[0] (1))'), 'This IOPATH leads to an input'],
  [sdfCell('PAIR', 'u', '', '(LABEL (ABSOLUTE (tpd (1))))'), 'This "LABEL" entry is ignored'],
  [sdfCell('PAIR', 'u', '', '(TIMINGCHECK (SETUPP A Y (1)))'), 'This "SETUPP" entry is ignored'],
])('a delay that is not used is reported: %#', (entry, message) =>
  expect(bind(circuit, sdfFile(ALL_ARCS, entry)).messages).toEqual([expect.stringContaining(message)]),
);
