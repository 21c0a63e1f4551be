import { expect, test } from 'vitest';
import { Random } from '../../server/src/formats/random.ts';
import { bitsOf, messagesOf, programOf, read, stilText, unknownOf } from './fixture.ts';

function randomResponses(seed) {
  const random = new Random(seed);
  const letters = (count) => Array.from({ length: count }, () => 'LH'[random.below(2)]).join('');
  return Array.from({ length: 200 }, () => [letters(4), letters(3), letters(2)]);
}

const responses = randomResponses(1);
const program = programOf(stilText({ responses }));
const failures = Array.from({ length: 40 }, (_, at) => {
  const [pattern, chain, cell] = [10 + 4 * at, at % 2, at % 3];
  return { pattern, chain, cell, cycle: 8 + 6 * pattern + cell, expected: responses[pattern][chain][cell] };
});
const truth = failures.map(({ chain, cycle }) => `so${chain + 1}@${cycle}`);
const log = (format, place, list = failures) =>
  `format ${format}\n${list.map((failure) => `${place(failure)} ${failure.expected} X\n`).join('')}failure_file_end\n`;
const plain = ({ pattern, chain, cell }) => `${pattern} c${chain + 1} ${cell}`;

test.each([
  ['patternOffset', -1, log('pattern', (failure) => plain({ ...failure, pattern: failure.pattern + 1 }))],
  ['patternOffset', 7, log('pattern', (failure) => plain({ ...failure, pattern: failure.pattern - 7 }))],
  ['cycleOffset', -500, log('cycle', ({ cycle, chain }) => `${cycle + 500} so${chain + 1}`)],
  [
    'reversedChains',
    ['c1', 'c2'],
    log('pattern', (failure) => plain({ ...failure, cell: 3 - failure.chain - failure.cell })),
  ],
  [
    'reversedChains',
    ['c2'],
    log('pattern', (failure) => plain({ ...failure, cell: failure.chain ? 2 - failure.cell : failure.cell })),
  ],
])('offers %s = %j, which mends the log', (key, value, text) => {
  expect(read(text, [{ program }])[0].problems).toMatchObject([
    { severity: 'error', remedy: { kind: 'set-test-option', test: 0, key, value } },
  ]);
  const [mended] = read(text, [{ program, [key]: value }]);
  expect([messagesOf(mended), bitsOf(mended)]).toEqual([[], truth]);
});

test.each([
  ['patternOffset', 3, 0],
  ['reversedChains', ['c1'], []],
])('offers to undo a wrong %s', (key, wrong, value) => {
  expect(read(log('pattern', plain), [{ program, [key]: wrong }])[0].problems[0].remedy).toMatchObject({
    key,
    value,
  });
});

test('an offset also moves the end of the log', () => {
  const text = 'scan_test\n2 y H L\nlast_pattern_applied 3\nfailure_file_end\n';
  expect(unknownOf(read(text, [{ patternOffset: -1 }])[0])).toEqual(['24..42']);
});

test('a log of another pattern set is refused, with no remedy', () => {
  for (let seed = 2; seed < 12; seed++) {
    const other = programOf(stilText({ responses: randomResponses(seed) }));
    const { problems } = read(log('pattern', plain), [{ program: other }])[0];
    expect(problems.map(({ message, remedy }) => remedy ?? message)).toEqual([
      expect.stringContaining('from another pattern set'),
    ]);
  }
});

test('a log goes to the test that it agrees with', () => {
  const other = programOf(stilText({ responses: randomResponses(2) }));
  expect(read(log('pattern', plain), [{ program: other }, { program }])[0]).toMatchObject({
    problems: [],
    results: [{ test: 1 }],
  });
});

test('one wrong line is pointed at, and not blamed on the pattern set', () => {
  const damaged = failures.with(5, { ...failures[5], expected: failures[5].expected === 'H' ? 'L' : 'H' });
  const [message] = messagesOf(read(log('pattern', plain, damaged), [{ program }])[0]);
  expect(message).toMatch(/^7 error: The patterns expect [HL] .* 1 of 40 failures .* Correct or remove/);
});

test('no offset is offered when several fit', () => {
  const [problem] = read('scan_test\n2 y H L\nfailure_file_end\n')[0].problems;
  expect([problem.remedy, problem.message]).toEqual([
    undefined,
    expect.stringContaining('More than one setting'),
  ]);
});

test.each([
  ['1 c3 0 H L', 'no chain "c3". Did you mean'],
  ['1 c2 7 H L', 'Chain "c2" has no cell 7'],
  ['77 y H L', 'no pattern 77'],
  ['3 c1 3 H L', 'compare nothing'],
])('explains %j', (line, cause) => {
  const agreeing = '0 c1 0 L H\n1 c1 0 H L\n5 c1 3 H L\n0 y L H\n5 y L H';
  expect(messagesOf(read(`${agreeing}\n${line}\nfailure_file_end\n`)[0])[0]).toContain(cause);
});

test('a pin measured twice in a pattern is used only when the log leaves no doubt', () => {
  const twice = [
    { program: programOf(stilText().replace('V { po=##; ck=P; }', 'V { po=##; } V { ck=P; }')) },
  ];
  const [once] = read('scan_test\n0 z H L\nfailure_file_end\n', twice);
  expect([bitsOf(once), unknownOf(once), once.problems[0].severity]).toEqual([
    [],
    ['z 6..7', 'z 7..8'],
    'warning',
  ]);
  expect(bitsOf(read('scan_test\n0 z H L\n0 z H L\nfailure_file_end\n', twice)[0])).toEqual(['z@6', 'z@7']);
});

test('a length that differs from the patterns is a warning', () => {
  expect(messagesOf(read('format cycle\n12 y H L\ntotal_cycles 50\nfailure_file_end\n')[0])).toEqual([
    expect.stringContaining('counts 50 cycles, but the patterns have 42'),
  ]);
});
