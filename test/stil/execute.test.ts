import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { describeBit, expectedAt, nameBit } from '../../server/src/patterns/testerBits.ts';
import { damaged } from '../support/damage.ts';
import { HEAD, readStil, run, trace } from './support.ts';

const stil = (pattern, definitions = '') => `${HEAD}${definitions}\nPattern p { W t; ${pattern} }`;
const procedure = (body) => `Procedures { f { ${body} } }`;
const bus = (bits) => Object.fromEntries([...bits].map((bit, at) => [`d[${3 - at}]`, bit]));
const SHIFT = 'Shift { V { si=#; si2=#; so=#; so2=#; } }';

/** What is tested, the Pattern block, the definitions, and each signal's characters by cycle. */
const CASES = [
  ['an empty vector is a cycle, and C is none', 'C { a=1; } V { } V { a=0; } C { a=1; }', '', { a: '10' }],
  ['long forms, in any case', 'waveformtable t; CONDITION { a=1; } Vector { b=0; }', '', { a: '1', b: '0' }],
  ['a word before a colon is a label', 'Vdd_on: V { a=1; } V: V { a=0; }', '', { a: '10' }],
  [
    'comments and annotations',
    'V { a= /* ; */ 1; // }\n Ann {* V { } *} b=0 // ;\n; }',
    '',
    { a: '1', b: '0' },
  ],
  ['loops nest', 'Loop 2 { V { a=0; } Loop 3 { V { a=1; } } } Loop 0 { V { } }', '', { a: '01110111' }],
  ['a macro may start with a loop', 'Macro m;', 'MacroDefs { m { Loop 3 { V { a=1; } } } }', { a: '111' }],
  ['Stop ends the patterns', 'V { a=1; } Stop; V { a=0; }', '', { a: '1' }],
  [
    "Call restores the caller's characters",
    'V { a=0; } Call f; V { }',
    procedure('V { a=1; }'),
    { a: '010' },
  ],
  ['Macro keeps its changes', 'V { a=0; } Macro m; V { }', 'MacroDefs { m { V { a=1; } } }', { a: '011' }],
  [
    'F holds until the procedure ends',
    'Call f { a=1; } V { a=1; }',
    procedure('F { a=0; } V { a=#; }'),
    { a: '01' },
  ],
  [
    '# consumes and % does not',
    'Call f { a=01; }',
    procedure('V { a=%; } V { a=#; } V { a=%; } V { a=#; }'),
    { a: '0011' },
  ],
  [
    'without an argument an input stays and an output is X',
    'V { a=1; y=H; } Call f;',
    procedure('V { a=#; y=#; }'),
    { a: '11', y: 'HX' },
  ],
  [
    'data binds by signal, not by name',
    'Call f { si=10; }',
    procedure('Shift { V { "_si"=#; } }'),
    { si: '10' },
  ],
  [
    'a macro hands its data on',
    'Macro m { si=110; a=1; }',
    `${procedure('C { a=#; } Shift { V { si=#; } }')} MacroDefs { m { Call f { si=#; a=%; } V { a=#; } } }`,
    { si: '110.', a: '1111' },
  ],
  [
    'short scan-in is padded in front, and scan-out behind',
    'Call f { si=1011; si2=11; so=LHHL; so2=HL; }',
    procedure(`C { si2=N; so2=X; } ${SHIFT}`),
    { si: '1011', si2: 'NN11', so: 'LHHL', so2: 'HLXX' },
  ],
  [
    'a # outside Shift shortens it',
    'Call f { si=101; si2=1; so=HLH; }',
    procedure(`C { si2=0; } ${SHIFT} V { si=#; si2=#; so=#; }`),
    { si: '101', si2: '001', so: 'HLH' },
  ],
  [
    'padding goes before a # that precedes Shift',
    'Call f { si=101; si2=11; }',
    procedure(`C { si2=0; } V { si=#; si2=#; } ${SHIFT}`),
    { si: '101', si2: '011' },
  ],
  [
    'a scan-out read before Shift',
    'Call f { si=101; so=HLH; }',
    procedure(`V { so=#; } ${SHIFT}`),
    { si: '.101', so: 'HLHX' },
  ],
  [
    'a Loop may do the shifting',
    'Call f { si=11; }',
    procedure('C { si=0; } Loop 3 { V { "_si"=#; } }'),
    { si: '011' },
  ],
  [
    'a Shift of two vectors',
    'Call f { si=10; }',
    procedure('Shift { V { si=#; ck=0; } V { ck=1; } }'),
    { si: '1100', ck: '0101' },
  ],
  [
    '\\r repeats up to the next blank, and data spans lines',
    "V { 'd + a'=0\\r3 N\n 1; }",
    '',
    { ...bus('0NNN'), a: '1' },
  ],
  ['\\h maps through its characters', 'V { d=\\hNZ 5; }', '', bus('NZNZ')],
  ['\\d fills its group', 'V { d[3..0]=\\d01 6; }', '', bus('0110')],
  [
    'a Base, and \\w to leave it',
    'V { h=A; } V { h=\\w NN01; }',
    "SignalGroups { h = 'd' { Base Hex 01; } }",
    { 'd[3]': '1N', 'd[0]': '01' },
  ],
  [
    'spare hexadecimal bits follow the Alignment',
    'V { m=8; } V { l=1; }',
    "SignalGroups { m = 'a+b' { Base Hex 01; } l = 'a+b' { Base Hex 01; Alignment LSB; } }",
    { a: '10', b: '01' },
  ],
  [
    "hexadecimal scan data has its chain's length",
    'Call f { si=\\h01 A8; }',
    `ScanStructures { ScanChain c { ScanLength 5; ScanIn si; ScanMasterClock ck "a"; } } ${procedure(SHIFT)}`,
    { si: '10101' },
  ],
  ['a range expands as written', "V { 'd[0..3]'=1000; }", '', bus('0001')],
  [
    'groups have their own order, minus and brackets',
    "V { 'b + ins - (ck + d - d[1]) - si - si2'=101; }",
    '',
    { b: '1', a: '0', 'd[1]': '1', ck: '.' },
  ],
  ['a supply takes a character and drops it', "V { 'vdd + a'=01; }", '', { a: '1' }],
  [
    '\\j joins two assignments',
    'V { io=1; io=\\j X; } V { io=Z; io=\\j L; } V { io=1; io=\\j H; }',
    '',
    { io: '1LA' },
  ],
  ['\\m translates', 'Call f { io=01; }', procedure('V { io=\\m #; } V { io=\\m #; }'), { io: 'LH' }],
  [
    'a bidirectional pin is passed in two groups',
    'Call f { "_pi"=01; "_po"=LX; } Call f { "_po"=LH; "_pi"=0Z; } Call f { "_pi"=00; }',
    procedure('V { "_pi"=##; "_po"=\\j ##; }'),
    { io: '1H0', y: 'LLX' },
  ],
  [
    'a bidirectional scan-out is padded behind',
    'Call f { si=111; io=HL; }',
    `ScanStructures { ScanChain c { ScanLength 2; ScanOut io; } } ${procedure('C { io=Z; } Shift { V { si=#; io=#; } }')}`,
    { io: 'HLX' },
  ],
  [
    'bursts order the Pattern blocks',
    'V { a=0; }',
    'Pattern q { W t; V { a=1; } } Pattern unused { V { } } PatternBurst inner { PatList { q; p { } } } PatternBurst all { PatList { inner; q; } } PatternBurst other { PatList { p; } } PatternExec { PatternBurst all; }',
    { a: '101' },
  ],
  [
    'a burst selects a named domain',
    'Call f;',
    'Procedures one { f { V { a=1; } } } Procedures two { f { V { a=0; } } } PatternBurst b { Procedures one; PatList { p; } }',
    { a: '1' },
  ],
  [
    'unknown blocks are skipped',
    'V { a=1; }',
    'UserKeywords Foo; Foo bar { x "}" { y; } } Environment { }',
    { a: '1' },
  ],
];

test.each(CASES)('%s', (_, pattern, definitions, expected) => {
  expect(trace(run(stil(pattern, definitions)), Object.keys(expected))).toEqual(expected);
});

test('includes may hold any part, and repeat declarations', () => {
  const includes = {
    head: HEAD,
    body: 'STIL 1.0; Pattern p { W t; Include "more"; V { a=0; } }',
    more: 'V { a=1; }',
  };
  const text =
    'STIL 1.0; Include "head"; Include "head" IfNeed Signals; Include "absent" IfNeed DCLevels; Include "body";';
  const program = run(text, includes);
  expect([trace(program, ['a']), program.signals.length, program.patterns[0].file]).toEqual([
    { a: '10' },
    13,
    'more',
  ]);
});

test('a banner above the STIL statement is skipped, and its lines are counted', () => {
  expect(run(`Here's the file {\n\n${stil('V { }')}`).signals[0].line).toBe(5);
});

test('timing: expressions, inheritance, event order and window strobes', () => {
  const timing = `Spec s { Category c { per = '0.2us'; half { Typ 'per/2'; } } }
    Timing { WaveformTable u { InheritWaveformTable t; Period 'per'; Waveforms { y { H { ' 90 ns' h; '95ns' X; } } } }
      WaveformTable v { InheritWaveformTable u; Waveforms { ck { 1 { 'half+10ns' D; '0ns' D; rise: 'half' U; } } } } }`;
  const { tables, signals } = run(stil('W v; V { }', timing));
  const meaning = (name, character) =>
    tables[2].waveforms[signals.findIndex((signal) => signal.name === name)][character.charCodeAt(0)];
  expect(tables[2].periodNs).toBe(200);
  expect(meaning('ck', '1').drives.map(({ timeNs, level }) => `${level}@${timeNs}`)).toEqual([
    '0@0',
    '1@100',
    '0@110',
  ]);
  expect([meaning('y', 'H').strobe, meaning('y', 'L').strobe]).toEqual([
    { timeNs: 90, level: '1' },
    { timeNs: 40, level: '0' },
  ]);
});

describe('patterns and cells', () => {
  const chain =
    'ScanStructures { ScanChain c { ScanLength 3; ScanIn si; ScanOut so; ScanCells "t.r0.SI" ! "t.\\r[1] .SI" r2; } }';
  const scan = (body) => `${chain} ${procedure(`C { si=0; so=X; y=X; } ${body}`)}`;
  const SCAN = scan('V { } Shift { V { si=#; so=#; ck=P; } }');
  /** Every compare, as a log would name it. */
  const compares = (program) =>
    Array.from({ length: program.cycles }, (_, cycle) =>
      program.signals.map((_, signal) => ({ cycle, signal })),
    )
      .flat()
      .filter((bit) => expectedAt(program, bit))
      .map(
        (bit) =>
          `${program.patterns[nameBit(program, bit).pattern].number} ${describeBit(program, bit).replace('chain c, cell ', '#')}=${expectedAt(program, bit)}`,
      );
  const UNLOAD = ['4 #0=1', '4 #1=0', '4 #2=0'];
  const TWO_CALLS = '"pattern 4": Call f { si=000; } V { } "pattern 5": Call f { so=HLL; si=110; }';

  test('ScanCells runs from scan-in, so its last is cell 0', () => {
    expect(run(stil(TWO_CALLS, SCAN)).chains[0].cells).toEqual(['r2', 't.\\r[1] .SI', 't.r0.SI']);
  });

  test.each([
    ['a plain Shift', SCAN],
    ['a last shift outside the block', scan('Shift { V { si=#; so=#; ck=P; } } V { si=#; so=#; }')],
    ['a Shift of two vectors', scan('Shift { V { si=#; so=#; ck=0; } V { so=X; ck=1; } }')],
    [
      'a strobe after the clock',
      `Timing { WaveformTable late { InheritWaveformTable t; Waveforms { so { LH { '90ns' L/H; } } } } } ${scan('W late; V { so=#; } Shift { V { si=#; so=#; ck=P; } }')}`,
    ],
  ])('an unload belongs to the pattern that captured it, with %s', (_, definitions) => {
    expect(compares(run(stil(TWO_CALLS, definitions)))).toEqual(UNLOAD);
  });

  test('a pattern may load twice', () => {
    const program = run(
      stil(
        '"pattern 4": Call f { si=000; } V { } Call f { si=111; so=XXX; } V { y=H; } Call f { so=HLL; }',
        SCAN,
      ),
    );
    expect([program.patterns.length, ...compares(program)]).toEqual([1, '4 y=1', ...UNLOAD]);
  });

  test('without labels, each load that is observed starts a pattern', () => {
    const text =
      'Call f { si=000; } V { } Call f { so=HXX; } V { } Call f { si=111; } V { y=H; } Call f { so=XXL; si=000; }';
    expect(compares(run(stil(text, SCAN)))).toEqual(['0 #0=1', '1 y=1', '1 #2=0']);
  });

  test('one procedure may both scan and capture', () => {
    const program = run(
      stil(
        'Call f { si=000; a=1; y=H; }',
        scan('V { } Shift { V { si=#; so=#; } } V { a=#; y=#; } V { y=X; ck=P; }'),
      ),
    );
    expect(program.steps.map(({ role }) => role)).toEqual(['scan', 'shift', 'capture', 'capture']);
  });
});

describe('refusals', () => {
  const doubling = Array.from(
    { length: 60 },
    (_, at) => `m${at} { Macro m${at + 1}; Macro m${at + 1}; }`,
  ).join(' ');
  const times = Array.from(
    { length: 19 },
    (_, at) =>
      `t${at} = '${Array(50)
        .fill(`t${at + 1}`)
        .join('+')}';`,
  ).join(' ');

  test.each(
    [
      [stil('MatchLoop 5 { V { } }'), 'MatchLoop makes the cycle count depend on the die'],
      [stil('Goto start;'), 'Goto makes'],
      [stil('Call f;', 'Procedures { f { Call g; } g { Call f; } }'), '"f" calls itself'],
      [stil('', 'PatternBurst b { PatList { p; b; } }'), 'lists itself'],
      [stil('Include "self";'), 'includes itself'],
      [stil('Include "absent";'), 'no such file'],
      [stil('Macro m0;', `MacroDefs { ${doubling} m60 { } }`), 'run for over 5,000,000 vectors'],
      [stil('Loop 100000000 { V { } V { } }'), 'run for over'],
      [stil('Loop 100000001 { V { } }'), 'up to 100,000,000'],
      [stil('Loop 1 { '.repeat(300)), 'nest over 200'],
      [stil('V { a=\\r999999999 0; }'), 'expands to over'],
      [stil('V { d[9999999..0]=0; }'), 'bits wide'],
      [
        stil('', `Spec { Category c { ${times} t19 = 't0'; } } Timing { WaveformTable u { Period 't0'; } }`),
        'Cannot work out the time',
      ],
      [stil('', 'Timing { WaveformTable u { InheritWaveformTable u; } }'), 'inherits from itself'],
      [stil('V { ins=01; }'), '2 characters for 9 signals'],
      [stil('V { a=P; }'), 'does not define "P" for signal "a"'],
      [stil('V { a=1 b=0; }'), 'Is a ";" missing?'],
      [stil("V { 'a+b'=\\h01 F; }"), 'more than 2 bits set'],
      [stil('V { so3=X; }'), 'Did you mean'],
      [stil('Call load;'), 'no procedure "load"'],
      [stil('Shift { V { } }'), 'belongs in a procedure'],
      [stil('V { a=1; } V {').slice(0, -2), 'may be cut off'],
      [`${HEAD} Pattern p { V { } }`, 'No waveform table'],
      [HEAD, 'only a test protocol'],
    ].map(([text, cause]) => [cause, text]),
  )('%s', (cause, text) => {
    const { value, problems } = readStil(text, { self: 'Include "self";' });
    expect([value, problems]).toMatchObject([
      undefined,
      [{ severity: 'error', message: expect.stringContaining(cause) }],
    ]);
  });

  test('a problem has its line, after data that spans lines', () => {
    const line = HEAD.split('\n').length + 4;
    expect(readStil(stil('V { d=01\n0\n1; }\nCall nothing;')).problems[0].line).toBe(line);
  });
});

test('damaged STIL gives a program or one located error', () => {
  const texts = fc.constantFrom(...CASES).chain(([, pattern, definitions]) =>
    fc.oneof(
      damaged(stil(pattern, definitions)).map((bytes) => Buffer.from(bytes).toString('latin1')),
      damaged(stil(pattern, definitions).slice(HEAD.length)).map(
        (bytes) => HEAD + Buffer.from(bytes).toString('latin1'),
      ),
    ),
  );
  const property = fc.property(texts, (text) => {
    const { value, problems } = readStil(text);
    expect(problems.filter(({ severity }) => severity === 'error').map(({ line }) => line >= 1)).toEqual(
      value ? [] : [true],
    );
  });
  fc.assert(property, { seed: 6, numRuns: Number(process.env.RUNS ?? 600) });
});
