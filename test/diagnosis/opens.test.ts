import { expect, test } from 'vitest';
import { readBranches } from '../../server/src/defects/common/branchReadings.ts';
import { findNet } from '../../server/src/design/lookup.ts';
import { combinational, failuresAt, withSymptoms } from '../support/subjects.ts';

test('branches that fail a pattern only together are found', () => {
  // Under 011, p and q each show one branch. Under 000, only z shows any, and it takes both. All three would fail r.
  const gates = ['n = BUFF(a)', 'u = BUFF(n)', 'v = BUFF(n)', 'r = BUFF(n)'];
  const outputs = ['p = AND(u, b)', 'q = AND(v, c)', 'z = AND(u, v)'];
  const subject = combinational(
    'a b c',
    'p q r z',
    [...gates, ...outputs],
    ['011', '011', '011', '011', '000'],
  );
  const failures = failuresAt(subject, ['p', 'q', 'p', 'q', 'z']);
  withSymptoms(subject, failures, (symptoms) => {
    const { reached, readers } = readBranches(symptoms, findNet(subject.circuit, 'n'));
    expect([...reached.values()].map(({ left }) => left)).toEqual([0, 0, 0, 0, 0]);
    expect(readers.map(({ wrong }) => wrong.size)).toEqual([3, 3]);
  });
});
