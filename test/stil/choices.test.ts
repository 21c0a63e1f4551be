/** What a STIL file leaves to its Spec, bursts and attributes, and what is reported rather than followed. */
import { expect, test } from 'vitest';
import { load } from '../patterns/design.ts';
import { HEAD, readStil, run, trace } from './support.ts';

const timed = (events, rest = '', period = "'100ns'") => `STIL 1.0; Signals { a In; } ${rest}
  Timing { WaveformTable t { Period ${period}; Waveforms { a { 1 { ${events} } } } } }
  PatternBurst b { PatList { p; } } Pattern p { W t; V { a=1; } }`;
const timesOf = (text) =>
  run(text).tables[0].waveforms[0]['1'.charCodeAt(0)].drives.map(({ timeNs }) => timeNs);
const messagesOf = (text) =>
  readStil(text).problems.map(({ severity, message }) => `${severity}: ${message}`);

const SPEC = `Spec s { Category fast { edge { Min '1ns'; Typ '2ns'; Max '3ns'; } } Category slow { edge = '20ns'; }
  Variable late { fast = 'edge * 2'; slow = 'edge + 5ns'; } } Selector worst { edge Max; }`;
const chosen = (exec) => timed("'edge' U; 'late' D;", `${SPEC} PatternExec { ${exec} PatternBurst b; }`);

test.each([
  ['Category fast;', [2, 4]],
  ['Category slow;', [20, 25]],
  ['Category fast; Selector worst;', [3, 6]],
])('%s chooses the values of the variables', (exec, times) => expect(timesOf(chosen(exec))).toEqual(times));

test.each([
  ['', '"edge" has a value in several categories'],
  ['Category typical;', 'There is no Category or Selector "typical"'],
  ['Category slow; Selector worst;', '"edge" has no max value'],
])('a choice that is left open or cannot be met is an error: %s', (exec, message) =>
  expect(messagesOf(chosen(exec))).toEqual([expect.stringContaining(message)]),
);

test('times may use event labels, earlier events, frequencies, min and max', () => {
  const text = timed(
    "rise: '1/100MHz' U; 'rise + 5ns' D; '@ + 1ns' U; 'max(@2, 30ns)' D;",
    '',
    "'1/2.5 kHz'",
  );
  expect([timesOf(text), run(text).tables[0].periodNs]).toEqual([[10, 15, 16, 30], 400_000]);
});

const BLOCKS = `Pattern p { W t; one: V { a=0; } two: V { a=1; } V { a=Z; } three: C { b=0; } V { a=N; } V { a=0; } }
  Pattern q { four: V { a=1; } V { a=0; } }`;

test.each([
  ['PatList { p { Start two; Stop three; } }', '1ZN'],
  ['PatList { p { Stop one; } q; }', '010'],
  ['Start three; Stop four; PatList { p; q; }', 'N01'],
])('a burst with %s runs %s', (burst, values) =>
  expect(trace(run(`${HEAD} PatternBurst b { ${burst} } ${BLOCKS}`), ['a']).a).toBe(values),
);

test('user keywords may stand anywhere, and are passed over in silence', () => {
  const text = `${HEAD} UserKeywords Note Vendor; Vendor { x { y; } } Procedures { f { W t; Note "a;b"; V { a=1; } } }
    Pattern p { Note { deep { er; } } Call f; }`;
  expect([messagesOf(text), run(text).cycles]).toEqual([[], 1]);
});

const scan = (...loads) => `${HEAD} ScanStructures { ScanChain long { ScanLength 4; ScanIn si; ScanOut so; }
  ScanChain short { ScanLength 2; ScanIn si2; ScanOut so2; } } Procedures { f { W t; Shift { V { si=#; si2=#; so2=#; } } } }
  Pattern p { ${loads.map((data) => `Call f { ${data} }`).join(' ')} }`;

test("a short chain's load may be padded to the longest", () => {
  expect(
    messagesOf(
      scan('si=0101; si2=0011;', 'si=1111; si2=0010;', 'si2=NN10;', 'si2=01;', 'si2=1011; so2=LHXX;'),
    ),
  ).toEqual([]);
});

const vector = 'Pattern p { W t; V { a=1; } }';

test.each([
  [scan('si=001010;'), 'warning: This load has 6 bits for the chain of 4 cells on "si"'],
  [scan('si2=0011;', 'si2=1011;'), 'warning: This load has 4 bits for the chain of 2 cells on "si2"'],
  [scan('si=0101; y=H;'), 'warning: This call passes 1 character for "y", but no # takes the last 1'],
  [`${HEAD} Patern q { V { a=0; } } ${vector}`, 'warning: The statement "Patern" is ignored'],
  [`${HEAD} Pattern p { W t; E a b; V { a=1; } }`, 'warning: The statement "E" is ignored'],
  [`${HEAD} ${vector} ${vector}`, 'warning: There are two Pattern blocks "p"'],
  [`${HEAD} PatternExec { } PatternExec second { } ${vector}`, 'warning: Only the first PatternExec runs'],
  [`${HEAD} PatternBurst b { ParallelPatList { p; } } ${vector}`, 'error: Patterns that run side by side'],
  [
    `${HEAD} PatternBurst b { PatList { p { Start nowhere; } } } ${vector}`,
    'error: This burst starts or stops at "nowhere"',
  ],
  [
    `${HEAD} MacroDefs x { m { } } MacroDefs z { m { } } PatternBurst b { PatList { p { MacroDefs x; } p { MacroDefs z; } } } ${vector}`,
    'warning: The bursts select two domains that define "m"',
  ],
  [
    HEAD.replace('b In;', 'b In { DefaultState U; }') + vector,
    'warning: The DefaultState of "b" is not applied',
  ],
  [
    HEAD.replace('y Out;', 'y Out { Termination TerminateHigh; }') + vector,
    'warning: Floating outputs are not pulled',
  ],
  [timed("'0ns' W;"), 'error: "W" is not a STIL event'],
  [timed("'0ns' D/U;"), 'error: This waveform has 2 events at one time for 1 character'],
  [timed("'0ns' P;"), 'warning: The event "P" is taken to leave its pin as it is'],
  [timed("'10ns' L; '20ns' H;"), 'warning: This waveform compares more than once'],
  [timed("'120ns' U;"), 'warning: An event of this waveform lies outside its period'],
  [timed('InheritWaveform other;'), 'error: InheritWaveform is not read'],
])('what is not followed is reported: %#', (text, message) =>
  expect(messagesOf(text)).toEqual([expect.stringContaining(message)]),
);

test.each(['Out', 'InOut'])('an inout port that the tester never drives is compared, as %s', (direction) => {
  const netlist = `module top (a, y, spare); input a; inout y, spare;
    OR2 g (.A(a), .B(a), .Y(spare)); OR2 h (.A(spare), .B(spare), .Y(y)); endmodule`;
  const stil = `STIL 1.0; Signals { a In; y ${direction}; } Timing { WaveformTable t { Period '100ns'; Waveforms {
    'a + y' { 01 { '0ns' D/U; } } y { LH { '40ns' L/H; } } } } } Pattern p { W t; V { a=0; y=L; } V { a=1; y=H; } }`;
  expect(load({ stil }, 'stil', netlist).value.checks).toEqual([
    { patterns: 2, compared: 2, mismatches: 0, unknowns: 0 },
  ]);
});
