import { expect, test } from 'vitest';
import { failuresOfDie, playPlainly } from '../../bench/scan/plainSimulator.ts';
import { namesNet } from '../../bench/scan/stuckNets.ts';
import { decode } from '../../server/src/defects/control/powerUp/decode.ts';
import { Random } from '../../server/src/formats/random.ts';
import { candidatesOf, listedNets, loadExample, reportOnInjected } from '../support/subjects.ts';
import { chip, diagnoseLog, stuckAtProject } from './support.ts';

test('a stuck clear or update of the codec is one defect, whatever the die woke with', () => {
  const project = stuckAtProject();
  const stuck = [0, 1, 2].flatMap(() => [
    { net: 'running', value: 1 },
    { net: 'update', value: 0 },
  ]);
  const random = new Random(3);
  const readings = playPlainly(chip, project.tests[0].program, stuck, () => random.word());
  for (const [die, { net }] of stuck.entries()) {
    const { report } = diagnoseLog(project, failuresOfDie(readings, die));
    expect([report.verdict, report.defects.length], `die ${die}`).toEqual(['explained', 1]);
    expect(namesNet(chip, candidatesOf(report)[0], net), `die ${die}`).toBe(true);
  }
});

test.each([
  ['stuck-at-1:clk_operands_buffer/A', 'clk_operands'],
  ['stuck-at-0:clk', 'clk'],
])('the bits held behind a multiplier are solved under %s', (text, net) => {
  const report = reportOnInjected(loadExample('datapath'), [text]);
  expect([report.verdict, report.defects.length]).toEqual(['explained', 1]);
  expect(listedNets(report)).toContain(net);
});

/** Four masks, then a 31-bit shift register with feedback that is never cleared. The masks pick taps of it. */
function outputsOf(waking) {
  const random = new Random(1);
  const stream = waking.slice(4);
  return Array.from({ length: 300 }, (_, cycle) => {
    stream.push(stream[cycle] ^ stream[cycle + 3] ^ random.below(2));
    return [0, 7, 12, 20].reduce((sum, tap, mask) => sum ^ (waking[mask] & stream[cycle + tap]), 0);
  });
}

function decodeLog(log) {
  const search = decode(35, 2);
  const play = (waking) => {
    const wrong = outputsOf(waking).flatMap((bit, cycle) => (bit === log[cycle] ? [] : [cycle]));
    return { waking, misses: { wrong, unsure: [] } };
  };
  let step = search.next();
  while (!step.done) step = search.next(step.value.wakings.map(play));
  return step.value;
}

test('masks and a ring behind them are decoded together, and a log that no state gives is refuted', () => {
  const waking = [...'10111001011100010110111010010001101'].map(Number);
  expect(decodeLog(outputsOf(waking))).toEqual({ waking, contradictions: 0 });
  const random = new Random(2);
  expect(decodeLog(Array.from({ length: 300 }, () => random.below(2))).contradictions).toBeGreaterThan(50);
});
