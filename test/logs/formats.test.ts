import { describe, expect, test } from 'vitest';
import { logFormatOf } from '../../server/src/formats/logs/readLog.ts';
import { sourceFromText } from '../../server/src/formats/source.ts';
import { bitsOf, FAILING, messagesOf, programOf, read, SAMPLES, stilText, unknownOf } from './fixture.ts';

const tessent = (...lines) => `${lines.join('\n')}\nfailure_file_end\n`;

describe.each(Object.entries(SAMPLES))('%s', (name, text) => {
  test('is recognised, and gives the failing bits', () => {
    expect(logFormatOf(sourceFromText('log', text))).toBe(name.split(' ')[0]);
    const [die, ...others] = read(text);
    expect([bitsOf(die), unknownOf(die), messagesOf(die), others]).toEqual([FAILING, [], [], []]);
  });

  test.each([
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['tabs', text.replaceAll(' ', '\t')],
    ['upper case', text.toUpperCase()],
    ['lower case', text.toLowerCase()],
    ['blank lines', text.replaceAll('\n', '\n\n \n')],
    ['a banner', `Tester 7 datalog, it's "raw"\n2024-05-01 12:00\n=====\n${text}`],
    ['no last newline', text.trimEnd()],
  ])('reads the same with %s', (_, variant) => {
    const [die] = read(variant);
    expect([messagesOf(die), bitsOf(die), unknownOf(die)]).toEqual([[], FAILING, []]);
  });
});

test('each failure keeps its line', () => {
  expect(read(SAMPLES.tessent)[0].results[0].failures.map(({ line }) => line)).toEqual([4, 3, 5]);
  expect(read(`Title\n\n${SAMPLES.csv}`)[0].results[0].failures.map(({ line }) => line)).toEqual([5, 4, 6]);
});

describe('Tessent', () => {
  const sectioned = programOf(
    stilText({ label: (p) => (p < 2 ? `"chain_pattern ${p}":` : `"pattern ${p - 2}":`) }),
  );

  test('numbers the chain test and the scan test apart', () => {
    const log = tessent(
      'chain_test',
      '1 c1 0 H L',
      'last_pattern_applied 1',
      'scan_test',
      '0 c2 2 L H',
      'last_pattern_applied 3',
    );
    const [die] = read(log, [{ program: sectioned }]);
    expect([bitsOf(die), unknownOf(die)]).toEqual([['so1@14', 'so2@22'], []]);
  });

  test('a die stopped at the chain test has passed nothing later', () => {
    const log = tessent('chain_test', '0 c1 1 H L', 'last_pattern_applied 0');
    expect(unknownOf(read(log, [{ program: sectioned }])[0])).toEqual(['12..42']);
    expect(unknownOf(read(log)[0])).toEqual(['12..42']);
  });

  test('a scan-out can fail as an ordinary output', () => {
    const text = stilText().replace('V { po=##; ck=P; }', 'V { po=##; so1=H; ck=P; }');
    expect(bitsOf(read(tessent('scan_test', '1 so1 H L'), [{ program: programOf(text) }])[0])).toEqual([
      'so1@12',
    ]);
  });

  test('several dies keep their own identity, line and errors', () => {
    const die = (x, line) =>
      tessent(
        'tracking_info_begin',
        'Lot A 1',
        'wafer: 03',
        `x_coord ${x}`,
        'y_coord -2',
        'tracking_info_end',
        line,
      );
    const dies = read(die(1, '1 y H L') + die(2, '1 y H') + die(3, '2 y L H'));
    expect(dies.map(({ line, identity }) => [line, identity])).toEqual(
      [1, 2, 3].map((x) => [8 * x - 7, { lot: 'A 1', wafer: '03', x, y: -2 }]),
    );
    expect(dies.map(({ problems }) => problems.map(({ line }) => line))).toEqual([[], [15], []]);
    expect(bitsOf(dies[2])).toEqual(['y@18']);
  });

  test('each suite goes to its test, by name or else in order', () => {
    const tests = [{}, { program: programOf(stilText(), '/p/second.stil.gz') }];
    const suite = (name, ...lines) => [`test_suite_begin ${name}`, ...lines, 'test_suite_end'];
    const failing = (log) => read(log, tests)[0].results.map(({ test, failures }) => [test, failures.length]);
    expect(
      failing(
        tessent(
          'format pattern',
          ...suite('vec/second.binl', '1 y H L'),
          ...suite('main'),
          ...suite('setup'),
        ),
      ),
    ).toEqual([
      [1, 1],
      [0, 0],
    ]);
    expect(failing(tessent('format pattern', ...suite(''), ...suite('', '1 y H L')))).toEqual([
      [0, 0],
      [1, 1],
    ]);
  });

  test('a damaged failure is an error, and an unknown keyword only a warning', () => {
    expect(messagesOf(read(tessent('scan_test', 'x1 c1 0 H L'))[0])).toEqual([
      expect.stringMatching(/^2 error: Cannot read "x1 c1/),
    ]);
    expect(messagesOf(read(tessent('scan_test', 'temperature 25'))[0])).toEqual([
      expect.stringMatching(/^2 warning/),
    ]);
  });
});

describe('truncation', () => {
  test.each([
    ['the last pattern applied', tessent('scan_test', '1 y H L', 'last_pattern_applied 2'), ['24..42']],
    [
      'the last cycle logged',
      tessent('format cycle', '12 y H L', 'last_cycle_applied 41', 'last_cycle_logged 19'),
      ['20..42'],
    ],
    [
      'a full buffer, by cycle',
      tessent('format cycle', '15 so1 H L', 'failure_buffer_limit_reached all'),
      ['15..42'],
    ],
    [
      'a full buffer, by pattern',
      tessent('failure_buffer_limit_reached unknown', '1 c1 1 H L', 'last_pattern_applied 5'),
      ['12..14', 'so2 14..15', '15..42'],
    ],
    [
      'a full buffer, ending on an output',
      tessent('failure_buffer_limit_reached all', '1 c1 1 H L', '1 y H L'),
      ['12..42'],
    ],
    [
      'one full pin',
      tessent('format cycle', 'failure_buffer_limit_reached so1', '14 so1 H L', '22 so2 L H'),
      ['so1 15..42'],
    ],
    ['a file that is cut off', 'format cycle\nfailures_begin\n12 y H L\n', ['12..42']],
    ['.truncate', '.truncate 3\n1 y\n', ['30..42']],
    ['.incomplete_failures', '.incomplete_failures\nC y 13\n', ['12..42']],
    ['a memory limit that was reached', '.failure_memory_limit 2\nC y 13\nC so1 15\n', ['14..42']],
    ['a memory limit that was not', '.failure_memory_limit 3\nC y 13\nC so1 15\n', []],
    ['a memory limit for each pin', '.failure_memory_limit 2\nC y 13\nC y 19\nC so2 23\n', ['y 19..42']],
  ])('by %s', (_, log, unknown) => expect(unknownOf(read(log)[0])).toEqual(unknown));

  test('a missing end is a warning', () => {
    const [die] = read(SAMPLES.tessent.replace('failure_file_end', ''));
    expect([unknownOf(die), messagesOf(die)]).toEqual([
      [],
      [expect.stringContaining('warning: This log has no failure_file_end')],
    ]);
  });
});

describe('TetraMAX', () => {
  test('reads the header, and one run for each pattern file', () => {
    const log =
      '.header\nLOT: K9\nDIE_X: 4\nDIE_Y: 5\n.end_header\n.pattern_file_name b.stil\n1 y\n.pattern_file_name main.stil\n2 y\n.colour red\n';
    const [die] = read(log, [{}, { program: programOf(stilText(), '/p/b.stil') }]);
    expect(die.identity).toEqual({ lot: 'K9', x: 4, y: 5 });
    expect(die.results.map(({ test }, at) => [test, ...bitsOf(die, at)])).toEqual([
      [1, 'y@12'],
      [0, 'y@18'],
    ]);
    expect(messagesOf(die)).toEqual(['10 warning: The directive ".colour" is ignored.']);
  });

  test.each([
    [3, 'taken from'],
    [-3, 'added to'],
  ])('finds the sign of .cycle_offset %i', (offset, sense) => {
    const [die] = read(`.cycle_offset ${offset}\nC y 16 (exp=1, got=0)\nC so1 18\nC so2 26\n`);
    expect([bitsOf(die), messagesOf(die)]).toEqual([
      FAILING,
      [expect.stringContaining(`info: Assumed that .cycle_offset is ${sense}`)],
    ]);
  });

  test('a bare value is checked', () =>
    expect(messagesOf(read('1 y 0\n1 z 1\n')[0])[0]).toContain('disagree with 1 of 2 failures'));
});

describe('CPP', () => {
  const marks = (p) => [`"1.2.1.2.${p + 1}.3":`, `"1.2.1.2.${p + 1}.4":`];
  const modus = [{ program: programOf(stilText({ label: () => '', marks })) }];
  const log = (keyword, first) =>
    `Chip a pad y pattern 1.2.1.2.2.3 ${keyword} -1 value 0\nChip b pad z pattern 1.2.1.2.1.3.1 ${keyword} -1 value 0\n` +
    `Chip a pad so1 pattern 1.2.1.2.2.4 ${keyword} ${first} value 0\nChip a pad so2 pattern 1.2.1.2.3.4 ${keyword} ${first + 2} value 1\n`;

  test('follows odometers, and groups lines by chip', () => {
    const dies = read(log('position', 1), modus);
    expect(dies.map((die) => [die.identity.id, bitsOf(die), messagesOf(die)])).toEqual([
      ['a', FAILING, []],
      ['b', ['z@6'], []],
    ]);
  });

  test('finds where "offset" starts', () => {
    const [die] = read(log('offset', 0), modus);
    expect([bitsOf(die), messagesOf(die)]).toEqual([
      FAILING,
      [expect.stringContaining('Assumed that "offset" counts from 0')],
    ]);
  });

  test('finds that a plain number counts cycles from 1', () => {
    const [die] = read(SAMPLES.cpp.replace(/pattern (\d+)/g, (_, cycle) => `pattern ${Number(cycle) + 1}`));
    expect([bitsOf(die), messagesOf(die)]).toEqual([
      FAILING,
      [expect.stringContaining('a tester cycle, from 1')],
    ]);
  });

  test('a measured value must differ from the expected one', () => {
    expect(messagesOf(read('Chip a pad y pattern 1.2.1.2.2.3 position -1 value 1\n', modus)[0])[0]).toContain(
      'which is what the log says was measured',
    );
  });
});

describe('CSV', () => {
  test.each(['#N/A', '#DIV/0!', '#REF!', '#NAME?'])(
    "a spreadsheet's %s is an error, and not a comment",
    (cell) => {
      const [die] = read(`cycle,pin\n# a comment\n${cell},y\n14,so1\n`);
      expect(messagesOf(die)).toEqual([expect.stringContaining(`3 error: The cycle column has "${cell}"`)]);
    },
  );

  test.each([
    ['semicolons', SAMPLES.csv.replaceAll(',', ';')],
    ['tabs', SAMPLES.csv.replaceAll(',', '\t')],
    ['quotes and blanks', SAMPLES.csv.replace(/\w+/g, '"$&"').replaceAll(',', ', ')],
    ['a title and empty rows', `sep=,\nLot 5,,,,\n,,,,\n${SAMPLES.csv},,,,\n`],
    ['other titles', 'Fail Pin,Vector #,Scan Cell\nso1,1,0\ny,1.0,-1\nso2,2,2\n'],
    ['aligned columns', 'cycle   pin\n   12   y\n   14   so1\n   22   so2\n'],
    ['rows that passed', 'cycle,pin,result\n6,y,pass\n12,y,FAIL\n14,so1,F\n22,so2,fail\n'],
  ])('with %s', (_, log) => expect([messagesOf(read(log)[0]), bitsOf(read(log)[0])]).toEqual([[], FAILING]));

  test('holds several dies', () => {
    const dies = read('lot,wafer,x,y,vector,monitor\nA,1,3,-4,1,y\nA,1,5,6,2,y\nA,1,3,-4,1,z\nA,1,7,7,,\n');
    expect(dies.map((die) => [die.identity.x, die.identity.y, ...bitsOf(die)])).toEqual([
      [3, -4, 'y@12', 'z@12'],
      [5, 6, 'y@18'],
      [7, 7],
    ]);
  });

  test.each([
    ['12,y\n14,so1\n', 'needs a header row'],
    ['cycle,pin\n"1,200",y\n', '2 error: The cycle column has "1,200"'],
    ['cycle,pin\n12,y\n14,"so1\n', '3 error: A quoted value'],
    ['x,y,cycle,pin\n(2),4,12,y\n', '2 error: The "x" column has "(2)"'],
    ['lot,cycle,pin\nEnd of report\n', '2 error: This row has fewer values'],
    ['cycle,pin\n12,\n', '2 error: A failure needs'],
    ['pattern,pin\n1,so1\n', 'A scan failure needs its cell'],
  ])('names the cause in %j', (log, cause) => expect(messagesOf(read(log)[0])[0]).toContain(cause));
});

describe('IDDQ', () => {
  const iddq = (log, settings) => read(log, [{ measures: 'iddq', ...settings }])[0];

  test.each([
    ['verdicts', 'pattern,result\n0,pass\n1,FAIL\n3,P\n', {}],
    ['currents and limits', 'pattern current limit\n0 1.5 10\n1 250 10\n3 10 10\n', {}],
    ['units', 'pattern,IDDQ (uA),limit [mA]\n0,900nA,0.01\n1,0.25 mA,0.01\n3,10,0.01\n', {}],
    ['decimal commas', 'pattern;current\n0;1,5\n1;-10,5\n3;9,9\n', { iddqLimit: 10 }],
    ['an offset', 'pattern,result\n1,pass\n2,fail\n4,pass\n', { patternOffset: -1 }],
  ])('reads %s', (_, log, settings) => {
    const { currents, problems } = iddq(log, settings);
    expect([problems, currents]).toMatchObject([[], [{ failing: [1], passing: [0, 3] }]]);
  });

  test.each([
    ['pattern,current\n0,5\n', '"iddqLimit"'],
    ['pattern,current,limit\n0,5uA,10\n', 'Only one of the current and its limit has a unit'],
    ['pattern,result\n', 'no currents'],
    ['pattern,result\n9,pass\n', 'no single pattern 9'],
    ['pattern,result\n1,fail\n', 'taken as not measured'],
  ])('says what is wrong with %j', (log, cause) => expect(messagesOf(iddq(log))[0]).toContain(cause));

  test('a test must say that it measures currents', () => {
    expect(read('pattern,result\n0,pass\n')[0].problems[0].remedy).toEqual({
      kind: 'set-test-option',
      test: 0,
      key: 'measures',
      value: 'iddq',
    });
  });
});

test.each([
  ['MISR expected 0x3fa9 actual 0x11c0\n', 'only a signature'],
  ['format pattern\nscan_test\nsignature 0 FAIL\nfailure_file_end\n', 'only a signature'],
  ['pattern,signature,result\n0,3fa9,fail\n', 'only a signature'],
  ['// nothing\n\n', 'empty'],
  [stilText(), 'a stil file, not a fail log'],
  ['make: nothing to be done\n2 warnings\nexit\n', 'not a fail log in a known form'],
])('refuses %j', (log, cause) => expect(messagesOf(read(log)[0])).toEqual([expect.stringContaining(cause)]));
