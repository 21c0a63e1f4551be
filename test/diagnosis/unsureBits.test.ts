import { expect, test } from 'vitest';
import { findNet } from '../../server/src/design/lookup.ts';
import { Proposer } from '../../server/src/diagnosis/search/proposer.ts';
import { allVectors, combinational, failuresAt, withSymptoms } from '../support/subjects.ts';

test('a defect pays for its X once the defect that hid it is gone', () => {
  const subject = combinational('a b', 'z', ['n = XOR(a, b)', 'z = BUFF(n)'], allVectors(2));
  const unsteady = (name) => {
    const net = findNet(subject.circuit, name);
    const defect = { kind: 'unknown', site: { net }, wrong: [[0, 1, 2, 3]], isUnsteady: true };
    return { defect, place: net, logPrior: -5, forUnsure: 0 };
  };
  withSymptoms(subject, failuresAt(subject, ['z', '', 'z', '']), ({ evidence }) => {
    const proposer = new Proposer(evidence, []);
    expect(proposer.rescore([unsteady('z')], unsteady('n')).forUnsure).toBeCloseTo(0);
    // Half of unsteady nets fail at some rate, and two failures in four at an unknown rate have a chance of 1 in 30.
    const { logPrior, misfit } = proposer.rescore([], unsteady('n'));
    expect(logPrior - misfit.unsureCost).toBeCloseTo(-5 + Math.log(1 / 60));
  });
});
