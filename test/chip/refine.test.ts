import { describe, expect, test } from 'vitest';
import { equivalenceKey } from '../../server/src/defects/control/equivalence.ts';
import { diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { refine } from '../../server/src/testgen/refine/refine.ts';
import { hasIcarus } from '../support/icarus.ts';
import { defectsOf, listedNets, resultOf } from '../support/subjects.ts';
import { withTest } from '../testgen/support.ts';
import { dieWithLog, icarusLog, stuckAtProject } from './support.ts';

const project = stuckAtProject();

test.each([
  ['stuck-at-0:u_clk_leaf0_1/A', 'stuck-at-0:clk_leaf0_1', true],
  ['stuck-at-0:reset_n', 'stuck-at-0:reset_n_trunk0', true],
  ['stuck-at-0:u_show3/A', 'stuck-at-1:show3', true],
  ['stuck-at-0:u_show3/A', 'stuck-at-0:show3', false],
  ['stuck-at-0:clk_leaf0_1', 'stuck-at-1:clk_leaf0_1', true],
  // This leaf also clocks lock-up latches, which stay open at one level and shut at the other.
  ['stuck-at-0:clk_leaf0_2', 'stuck-at-1:clk_leaf0_2', false],
  ['stuck-at-0:clk_gated0', 'stuck-at-0:clk_leaf0_1', false],
  ['stuck-at-0:clk_leaf0_1', 'late-clock:clk_leaf0_1', false],
])('by their wiring, %s and %s are equivalent: %s', (first, second, isEquivalent) => {
  const [a, b] = defectsOf(project, [first, second]).map((defect) => equivalenceKey(project.circuit, defect));
  expect(a === b).toBe(isEquivalent);
});

describe.skipIf(!hasIcarus)('refine', () => {
  async function refined(stuck, buffer) {
    const die = dieWithLog(project, icarusLog(project, stuck), buffer);
    const diagnosis = diagnoseDie(project, die);
    return { die, before: diagnosis.report, ...(await refine(project, die, diagnosis, 'refined.stil')) };
  }

  test('separates the nodes of a tree that tie in a short log', async () => {
    const stuck = { reset_n_leaf1_1: 0 };
    const { die, before, program, defects } = await refined(stuck, 20);
    expect(listedNets(before)).toEqual(
      expect.arrayContaining(['reset_n_leaf1_1', 'reset_n_leaf1_3', 'reset_n_row1']),
    );
    expect(defects[0].separatedPairs).toBeGreaterThan(0);

    const both = withTest(project, program);
    const second = resultOf(icarusLog({ tests: [both.tests[1]] }, stuck), 1);
    const { report } = diagnoseDie(both, { ...die, results: [...die.results, second] });
    expect(report.defects).toHaveLength(1);
    expect(report.defects[0].candidates[0].sites.map(({ net, pin }) => pin ?? net).sort()).toEqual([
      'reset_n_leaf1_1',
      'u_reset_n_leaf1_1/A',
    ]);
  });

  test('says so where no pattern can', async () => {
    const { program, defects } = await refined({ clk_leaf0_1: 0 });
    expect(program.patterns).toEqual([]);
    expect(defects).toMatchObject([{ classes: 1, separatedPairs: 0, gaveUp: [] }]);
    expect(defects[0].equivalent[0]).toContain('stuck-at-1:u_clk_leaf0_1/A');
  });

  test('claims neither proof nor pattern for suspects that differ only by how the die wakes', async () => {
    const { defects } = await refined({ reset_n_root: 0 });
    const isOf = (stem) => (name) => name.includes(stem);
    const hasBoth = (names) => names.some(isOf('reset_n')) && names.some(isOf('codec_clk'));
    expect(defects[0].equivalent.some(hasBoth)).toBe(false);
    expect(defects[0].gaveUp.some(hasBoth)).toBe(true);
  });
});
