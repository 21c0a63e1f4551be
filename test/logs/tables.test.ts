import { describe, expect, test } from 'vitest';
import { formatCsv } from '../../server/src/formats/logs/csv.ts';
import { newDie } from '../../server/src/formats/logs/failLog.ts';
import { bitsOf, messagesOf, programOf, read, stilText } from './fixture.ts';

const diesOf = (log) => read(log).map((die) => [die.identity, ...bitsOf(die)]);

describe('identity', () => {
  test.each([
    ['Site', '1', '2', { site: '2' }],
    ['DUT #', '1', '2', { id: '2' }],
    ['Serial No', 'A', 'B', { id: 'B' }],
    ['Row,Col', '1,5', '2,5', { x: 5, y: 2 }],
    ['dut,serial', '1,A', '1,B', { id: 'B' }],
    ['touchdown,site', '1,1', '2,1', { site: '1' }],
  ])('%s parts two dies', (titles, first, second, identity) => {
    const dies = read(`${titles},cycle,pin\n${first},12,y\n${second},18,y\n${first},14,so1\n`);
    expect(dies.map((die) => [...messagesOf(die), ...bitsOf(die)])).toEqual([['y@12', 'so1@14'], ['y@18']]);
    expect(dies[1].identity).toEqual(identity);
  });

  test('blank cells continue the die above, as far as it is the same', () => {
    const log = 'lot,wafer,x,y,id,cycle,pin\nL,7,3,4,a,12,y\n,,,,,14,so1\n,,5,,,18,y\n,8,1,1,,,\n,,,,,24,y\n';
    expect(diesOf(log.replace(',id,', ',die_id,'))).toEqual([
      [{ lot: 'L', wafer: '7', x: 3, y: 4, id: 'a' }, 'y@12', 'so1@14'],
      [{ lot: 'L', wafer: '7', x: 5, y: 4 }, 'y@18'],
      [{ lot: 'L', wafer: '8', x: 1, y: 1 }, 'y@24'],
    ]);
  });

  test('a number that is spelled two ways names one die', () => {
    expect(diesOf('wafer,cycle,pin\n07,12,y\n7.0,14,so1\n')).toEqual([[{ wafer: '07' }, 'y@12', 'so1@14']]);
  });

  test('a written die does not take the fields of the one above', () => {
    const identities = [{ lot: 'L', wafer: '1', x: 1, y: 2 }, { id: 'a' }];
    expect(diesOf(formatCsv(identities.map((one) => newDie(1, one)))).flat()).toEqual(identities);
  });

  test.each(['retest', 'Temp (C)'])(
    '%s parts two runs, which are neither merged nor taken for two tests',
    (title) => {
      const tests = [{ logGlobs: ['*.log'] }, { program: programOf(stilText(), '/p/b.stil') }];
      const [die] = read(`${title},cycle,pin\n0,12,y\n1,18,y\n`, tests);
      expect([die.results.length, bitsOf(die), messagesOf(die)]).toEqual([
        1,
        ['y@12'],
        [expect.stringContaining('3 warning: This die has failed these patterns once already')],
      ]);
    },
  );
});

test('every ignored column is named once for the file', () => {
  const dies = read('Row,Note,die,cycle,pin,limit,\n1,"a,\nb",A,12,y,,\n2,,B,18,y,,x\n');
  expect(dies.flatMap(messagesOf)).toEqual([
    expect.stringContaining('1 warning: The columns "Row", "Note", "limit", number 7 are ignored'),
  ]);
  expect(dies[1].results[0].failures).toMatchObject([{ line: 4 }]);
});

test.each([
  ['die,pin,expected\nA,y,H\n', '1 error: This table needs a column titled "pattern" or "cycle"'],
  ['Lot 5\nvector;Anschluss\n1;y\n', '2 error: This table needs a column titled "pin" or "chain"'],
  ['pattern,leak,limit\n1,5,10\n', 'a column titled "current" or "result"'],
  ['die,cycle,pin\n,12,y\nA,14,so1\n', '2 error: This row names no die'],
  ['wafer,cycle,pin\n#REF!,12,y\n', '2 error: The "wafer" column has "#REF!"'],
  ['die,cycle,pin,result\nA,,,fail\n', '2 error: A failure needs'],
  ['cycle,pin\n12,y\ncycle,pin\n14,so1\n', '3 warning: The header is repeated'],
])('says what is wrong with %j', (log, cause) => expect(messagesOf(read(log)[0])[0]).toContain(cause));

describe('currents', () => {
  const iddq = (log, iddqLimit) => read(log, [{ measures: 'iddq', iddqLimit }])[0];

  test.each([
    ['a unit column', 'pattern,current,unit\n0,900,nA\n1,1.2,mA\n', 1e-5],
    ['a limit with its unit', 'pattern,value,units\n0,900,nA\n1,1.2,mA\n', '10 uA'],
    ['a limit in another unit than the title', 'pattern,I (mA)\n0,0.0009\n1,1.2\n', '10µA'],
    ["a limit in its row's unit", 'pattern,iddq,hi_limit,unit\n0,900,10000,nA\n1,1.2,0.01,mA\n'],
    [
      'a unit column for the limit',
      'pattern,current,unit,USL,limit unit\n0,0.009,mA,10,uA\n1,1.2,mA,10,uA\n',
    ],
    ['thousands beside decimal points', 'pattern,current (uA)\n0,1.25\n1,"1,250"\n', 10],
    ['thousands beside decimal commas', 'pattern;current (uA)\n0;1,25\n1;1.250\n', 10],
    ['three decimals beside fewer', 'pattern;current (uA)\n0;1,250\n1;12,5\n', 10],
    ['both marks, and blanks', 'pattern;current;limit\n0;1.250,5;2 000\n1;2.500;2 000\n'],
  ])('reads %s', (_, log, limit) => {
    expect(iddq(log, limit)).toMatchObject({ problems: [], currents: [{ failing: [1], passing: [0] }] });
  });

  test("a column's decimal mark holds for every die of the file", () => {
    const dies = read('die;pattern;current\nA;0;1,5\nB;0;1.250\nB;1;2\n', [
      { measures: 'iddq', iddqLimit: 10 },
    ]);
    expect(dies[1].currents).toMatchObject([{ failing: [0], passing: [1] }]);
  });

  test("a bare limit that fits the table's one unit is taken in it, with a warning", () => {
    const die = iddq('pattern,current,unit\n0,1,uA\n1,1200,uA\n', 10);
    expect([die.currents[0].failing, messagesOf(die)]).toEqual([[1], [expect.stringContaining('is in uA')]]);
  });

  test.each([
    ['pattern,current,unit\n0,900,nA\n1,1.2,mA\n', 10, '"iddqLimit" would be 10 A'],
    ['pattern,current\n0,900nA\n1,1.2mA\n', 10, '"iddqLimit" would be 10 A'],
    ['pattern,current\n0,5\n', '10 uA', 'this current has none'],
    ['pattern,current\n0,"1,250"\n1,900\n', 10, '"1,250" may be 1250 or 1.25'],
    ['pattern,current,unit\n0,5,mV\n', 10, '"mV" is not a unit of current'],
    ['pattern,current,unit\n0,5,mA\n1,5,uA\n2,5,\n', '1 mA', 'This current has no unit'],
    ['pattern,current\n,mA\n0,5\n', 10, 'A unit belongs in the title'],
  ])('refuses %j against %j', (log, limit, cause) => {
    expect(messagesOf(iddq(log, limit))).toEqual([expect.stringMatching(`error: .*${cause}`)]);
  });
});
