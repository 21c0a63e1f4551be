import { expect, test } from 'vitest';
import { allVectors, candidatesOf, combinational, netsOf, reportOnInjected } from '../support/subjects.ts';

test('a wired short is offered though either of its nets could explain every failure', () => {
  // Inverting p or q inverts z, but a wired AND pulls each of them in only half of the failing patterns.
  const gates = ['p = NAND(a, b)', 'q = NAND(c, d)', 'z = XOR(p, q)'];
  const subject = combinational('a b c d', 'z', gates, allVectors(4));
  const { defects } = reportOnInjected(subject, ['wired-and:p,q']);
  const shorts = [...candidatesOf({ defects }), ...(defects[0].longShots ?? [])].filter(
    ({ kind }) => kind === 'bridge',
  );
  expect(shorts.find((short) => netsOf(short).join() === 'p,q')?.reason).toContain('0 wins');
});
