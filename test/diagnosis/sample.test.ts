import { expect, test, vi } from 'vitest';
import { drawDie } from '../../bench/ownDies.ts';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { Sample } from '../../server/src/diagnosis/evidence/sample.ts';
import { Random } from '../../server/src/formats/random.ts';
import { LANES_PER_CHUNK } from '../../server/src/patterns/model.ts';
import { combinational, defectsOf, withSymptoms } from '../support/subjects.ts';

/** A ripple-carry adder, under five chunks of random patterns. */
function adder(bits) {
  const random = new Random(1);
  const places = Array.from({ length: bits }, (_, bit) => bit);
  const gates = places.flatMap((bit) => [
    `p${bit} = XOR(a${bit}, b${bit})`,
    `s${bit} = XOR(p${bit}, c${bit})`,
    `g${bit} = NAND(a${bit}, b${bit})`,
    `t${bit} = NAND(p${bit}, c${bit})`,
    `c${bit + 1} = NAND(g${bit}, t${bit})`,
  ]);
  const inputs = ['c0', ...places.flatMap((bit) => [`a${bit}`, `b${bit}`])];
  const vectors = Array.from({ length: 5 * LANES_PER_CHUNK }, () =>
    inputs.map(() => random.below(2)).join(''),
  );
  return combinational(
    inputs.join(' '),
    [...places.map((bit) => `s${bit}`), `c${bits}`].join(' '),
    gates,
    vectors,
  );
}

const subject = adder(8);

test('a sample changes no report', () => {
  const random = new Random(2);
  const kinds = ['stuck-at', 'intermittent', 'cell', 'open', 'bridge', 'near-bridge'];
  const dies = [...kinds, ...kinds].map((kind) => drawDie(subject, { kind }, random).die);
  const reports = () => dies.map((die) => diagnoseDie(subject, die).report.defects);
  const sampled = reports();
  const noSample = vi.spyOn(Sample, 'of').mockReturnValue(undefined);
  const whole = reports();
  noSample.mockRestore();
  expect(sampled).toEqual(whole);
});

test('changes are simulated in the sample alone, and in every pattern again afterwards', () => {
  const [defect] = defectsOf(subject, ['stuck-at-0:c4']);
  const failures = predictFailures(subject, [defect], 0);
  withSymptoms(subject, failures, (symptoms) => {
    const { sample } = symptoms.flips;
    const inSample = failures.filter(
      ({ cycle }) => Math.floor(cycle / LANES_PER_CHUNK) === sample.wrong.chunk,
    );
    symptoms.inSample(sample, (sampled) =>
      expect(sampled.changeBy(defect).unexplained).toBe(-inSample.length),
    );
    expect(symptoms.changeBy(defect).unexplained).toBe(-failures.length);
  });
});
