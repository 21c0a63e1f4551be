import { describe, expect, test } from 'vitest';
import { logFormatOf, textOfLog } from '../../server/src/formats/logs/readLog.ts';
import { textOf } from '../../server/src/formats/source.ts';
import { bitsOf, FAILING, messagesOf, programOf, read, stilText, unknownOf } from './fixture.ts';
import { SAMPLE_RECORD, stdfBuilder } from './stdfFile.ts';

describe.each([
  ['little', true],
  ['big', false],
])('%s-endian STDF', (_, isLittleEndian) => {
  const { file, pir, prr, psr, str, record } = stdfBuilder(isLittleEndian);
  const oneDie = (...records) => read(file(pir(), ...records, prr()))[0];

  test.each([
    ['cycles and pins', [str(SAMPLE_RECORD)]],
    ['no pin maps', [str({ ...SAMPLE_RECORD, hasMaps: false })]],
    ['captured values', [str({ ...SAMPLE_RECORD, expected: '', captured: '001' })]],
    ['no values', [str({ ...SAMPLE_RECORD, expected: '' })]],
    ['cycles from 1', [psr(1, [['main.stil', 1, 42]], 0x1f), str({ ...SAMPLE_RECORD, base: 11, run: 42 })]],
    [
      'arrays split across records',
      [
        str({ more: 1, base: 12, cycles: [0, 2], seen: 3, logged: 3 }),
        str({ more: 1, base: 20, cycles: [2], pins: [3] }),
        str({ pins: [1, 2], expected: 'HHL' }),
      ],
    ],
  ])('reads %s', (_, records) => {
    const die = oneDie(...records);
    expect([messagesOf(die), bitsOf(die), unknownOf(die)]).toEqual([[], FAILING, []]);
  });

  test('reads patterns, chains and bit positions, from either origin', () => {
    const bits = { chains: [1, 2, 1], bits: [0, 2, 3], expected: 'HLH' };
    const [fromZero, fromOne] = [
      [1, 2, 5],
      [2, 3, 6],
    ].map((patterns) => oneDie(str({ ...bits, patterns })));
    expect([bitsOf(fromZero), messagesOf(fromZero)]).toEqual([['so1@14', 'so2@22', 'so1@41'], []]);
    expect([bitsOf(fromOne), messagesOf(fromOne)]).toEqual([
      bitsOf(fromZero),
      [expect.stringContaining('patterns count from 1')],
    ]);
  });

  test('keeps interleaved sites apart, and lets a retest replace a die', () => {
    const at = (site, cycle) => str({ site, cycles: [cycle], pins: [3] });
    const dies = read(
      file(
        pir(1),
        pir(2),
        at(2, 18),
        at(1, 12),
        prr({ site: 1, x: -3, y: 4, id: 'a' }),
        prr({ site: 2, x: 5, y: 6 }),
        pir(1),
        prr({ flags: 0, x: 9, y: 9 }),
        pir(1),
        at(1, 24),
        prr({ flags: 8 | 2, x: 5, y: 6 }),
      ),
    );
    expect(dies.map((die) => [die.identity, bitsOf(die)])).toEqual([
      [{ lot: 'L42', wafer: 'W3', x: -3, y: 4, id: 'a' }, ['y@12']],
      [{ lot: 'L42', wafer: 'W3', x: 5, y: 6 }, ['y@24']],
    ]);
    expect(messagesOf(dies[0])).toEqual([expect.stringContaining('Left out: 1 part of 3')]);
  });

  test('divides a burst among its pattern files', () => {
    const burst = psr(1, [
      ['setup.pat', 0, 99],
      ['main.pat', 100, 141],
      ['b.pat', 142, 183],
    ]);
    const log = file(burst, pir(), str({ cycles: [112, 160], pins: [3, 3], seen: 9 }), prr());
    const [die] = read(log, [{}, { program: programOf(stilText(), '/p/b.stil') }]);
    expect(die.results.map(({ test }, at) => [test, bitsOf(die, at), unknownOf(die, at)])).toEqual([
      [0, ['y@12'], []],
      [1, ['y@18'], ['18..42']],
    ]);
  });

  test.each([
    ['more failures seen than logged', { seen: 50 }, ['22..42']],
    ['a test that stopped early', { run: 30 }, ['30..42']],
    ['a continuation that never came', { more: 1 }, ['22..42']],
    [
      'a pin at its limit',
      {
        seen: 50,
        limits: [
          [0, 9],
          [1, 1],
        ],
        overflowed: [1],
      },
      ['so1 15..42'],
    ],
    ['a lone FAL_MAP', { loneMap: [4], mapFlags: 4 }, ['22..42']],
    ['a lone map and a full buffer', { loneMap: [4], seen: 50 }, ['22..42']],
    ['a lone MASK_MAP', { loneMap: [4], mapFlags: 1 }, ['z 0..42']],
    ['a masked pin, counted from 0', { masked: [4] }, ['z 0..42']],
    ['a masked pin, counted from 1', { masked: [3] }, ['z 0..42']],
  ])('leaves bits unknown after %s', (_, fields, unknown) => {
    expect(unknownOf(oneDie(str({ ...SAMPLE_RECORD, ...fields })))).toEqual(unknown);
  });

  test('is shown as a text log whose lines are those of its dies and failures', () => {
    const bytes = file(
      pir(),
      str(SAMPLE_RECORD),
      prr({ id: 'a\nb' }),
      pir(),
      str({ cycles: [18], pins: [3] }),
      prr(),
    );
    const text = textOf(textOfLog({ path: 'lot.stdf', bytes }).bytes);
    const lineAt = ({ line }) => text.split('\n')[line - 1];
    expect(logFormatOf({ path: 'lot.stdf', bytes: bytes.subarray(0, 6) })).toBe('stdf');
    expect(read(bytes).map((die) => [die, ...die.results[0].failures].map(lineAt))).toEqual([
      ['format cycle', '12 y H -', '14 so1 H -', '22 so2 L -'],
      ['format cycle', '18 y - -'],
    ]);
    expect(read(text)).toEqual(read(bytes));
  });

  test('a file that is cut off keeps the dies that ended', () => {
    const dies = read(file(pir(), str(SAMPLE_RECORD), prr(), pir(), str(SAMPLE_RECORD)).subarray(0, -5));
    expect(dies.map((die) => [bitsOf(die), messagesOf(die)])).toEqual([
      [FAILING, [expect.stringContaining('cut off')]],
    ]);
  });

  test.each([
    ['no scan records', [], 'no scan records'],
    ['a record that overruns', [record(15, 30, str(SAMPLE_RECORD).slice(4, -17))], 'does not fit its length'],
    ['arrays that cannot be paired', [str({ cycles: [12, 14], pins: [3] })], 'different lengths'],
  ])('refuses %s', (_, records, cause) =>
    expect(messagesOf(oneDie(...records))).toEqual([expect.stringContaining(cause)]),
  );
});
