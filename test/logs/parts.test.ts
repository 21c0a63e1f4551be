import { expect, test } from 'vitest';
import { slicesOf } from '../../server/src/formats/logs/logParts.ts';
import { readLog } from '../../server/src/formats/logs/readLog.ts';
import { readPart, splitLog } from '../../server/src/formats/logs/splitLog.ts';
import { ProblemList } from '../../server/src/formats/problems.ts';
import { messagesOf, read, SAMPLES } from './fixture.ts';
import { SAMPLE_RECORD, stdfBuilder } from './stdfFile.ts';

const { file, pir, prr, str } = stdfBuilder(false);
const tracked = (x) => `tracking_info_begin\nx ${x}\ny 1\ntracking_info_end\n`;
const header = (id) => `.header\nDIE_ID: ${id}\n.end_header\n`;

const LOGS = {
  Tessent: `2024 banner\n${SAMPLES['tessent cycles']}${tracked(1)} 12 y H L\n 9 bad\nfailure_file_end\n\n${SAMPLES.tessent}failure_file_end\n${tracked(2)}1 y H L\n`,
  CPP: `banner\n${SAMPLES.cpp}${SAMPLES.cpp.replaceAll('d7', 'd8')}# last_cycle_logged 30\n${SAMPLES.cpp}`,
  CSV: 'die,file,cycle,pin\r\nA,m,12,y\r\nB,,18,y\r\n\r\n,n,24,y\r\nA,m,14,so1\r\n,,22,so2',
  STDF: file(
    ...[pir(1), pir(2), str({ ...SAMPLE_RECORD, site: 2, seen: 9 }), str({ cycles: [18], pins: [3] })],
    ...[str({ site: 2, flags: 0 }), prr({ x: 1, y: 1 }), prr({ site: 2, id: 'b' })],
    ...[pir(), str({ patterns: [1, 2], chains: [1, 2], bits: [0, 2] }), prr()],
  ),
};

test.each(Object.entries(LOGS))(
  'a die of a %s log is read from its own bytes as from the whole',
  (_, log) => {
    const source = { path: '/p/lot', bytes: Buffer.from(log) };
    const { layout, parts } = JSON.parse(JSON.stringify(splitLog(source, new ProblemList())));
    const whole = readLog(source, new ProblemList());
    expect(whole.length).toBeGreaterThan(1);
    expect(parts.map((part, place) => readPart(layout, part, place, slicesOf(source, part.spans)))).toEqual(
      whole,
    );
    expect(parts.map(({ identity }) => identity)).toEqual(whole.map(({ identity }) => identity));
    const spans = parts.flatMap((part) => part.spans).sort((a, b) => a.start - b.start);
    expect(spans.filter((span, at) => at > 0 && span.start < spans[at - 1].end)).toEqual([]);
  },
);

test('logs that were joined end to end never become one die', () => {
  const dies = read(`${header('a')}${SAMPLES.tetramax}${header('b')}${SAMPLES.tetramax}`);
  expect(dies.map(({ identity, results }) => [identity.id, results[0].failures.length])).toEqual([
    ['a', 3],
    ['b', 3],
  ]);
  const [unended] = read(`${tracked(1)}1 y H L\n${tracked(2)}1 z H L\nfailure_file_end\n`);
  expect(messagesOf(unended)).toEqual([expect.stringContaining('error: This names another die')]);
});
