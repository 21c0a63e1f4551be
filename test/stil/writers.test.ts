/** One small design and one set of patterns, written as each ATPG tool writes them. Expected values come from the model here. */
import { describe, expect, test } from 'vitest';
import { diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { Random } from '../../server/src/formats/random.ts';
import { sourceFromText } from '../../server/src/formats/source.ts';
import { readDies } from '../../server/src/workspace/dies/readDies.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { folderWith } from '../support/cli.ts';

const CELLS = `module sdff(input CK, D, SI, SE, output reg Q); always @(posedge CK) Q <= SE ? SI : D; endmodule`;
const NETLIST = `module top(ck, se, si1, si2, a, oe, io, so1, so2, y);
  input ck, se, si1, si2, a, oe; inout io; output so1, so2, y;
  wire q0, q0n, q1, p0, d0, d1, d2, e0, e1;
  sdff r0(.CK(ck), .SE(se), .SI(si1), .D(d0), .Q(q0));
  not inverter(q0n, q0);
  sdff r1(.CK(ck), .SE(se), .SI(q0n), .D(d1), .Q(q1));
  sdff r2(.CK(ck), .SE(se), .SI(q1), .D(d2), .Q(so1));
  sdff s0(.CK(ck), .SE(se), .SI(si2), .D(e0), .Q(p0));
  sdff s1(.CK(ck), .SE(se), .SI(p0), .D(e1), .Q(so2));
  xor g0(d0, a, so2); and g1(d1, q0, p0); or g2(d2, q1, io); xor g3(e0, so1, q0); nand g4(e1, p0, a);
  xor g5(y, d1, q1); bufif1 pad(io, so1, oe);
endmodule`;

const letters = (...bits) => bits.map((bit) => 'LH'[bit]).join('');

/** Pin values for one pattern. With `isFaulty`, d1 is stuck at 0. */
function model([r0, r1, r2, s0, s1, a, oe, driven], isFaulty = false) {
  const io = oe ? r2 : driven;
  const d1 = isFaulty ? 0 : r0 & s0;
  return {
    si1: `${1 - r2}${1 - r1}${r0}`,
    si2: `${s1}${s0}`,
    pi: `${a}${oe}${oe ? 'Z' : driven}`,
    po: letters(d1 ^ r1) + (oe ? letters(io) : 'X'),
    so1: letters(r1 | io, d1, 1 ^ a ^ s1),
    so2: letters(1 - (s0 & a), r2 ^ r0),
  };
}

const random = new Random(4);
const STIMULI = Array.from({ length: 24 }, () => Array.from({ length: 8 }, () => random.below(2)));
const PATTERNS = STIMULI.map((stimulus) => model(stimulus));
const load = ({ si1, si2 }) => `si1=${si1}; si2=${si2};`;
const unload = (pattern) => (pattern ? `so1=${pattern.so1}; so2=${pattern.so2};` : '');
const measure = ({ pi, po }) => `pi=${pi}; po=${po};`;
const each = (write) => PATTERNS.map((pattern, at) => write(pattern, at, PATTERNS[at - 1])).join('\n');

const SIGNALS = `Signals { ck In; se In; si1 In; si2 In; a In; oe In; io InOut; so1 Out; so2 Out; y Out; }
SignalGroups { pi = 'a+oe+io'; po = 'y+io'; si = 'si1+si2'; so = 'so1+so2'; bidi = 'io' { WFCMap { 0X->0; 1X->1; ZX->Z; } } }
ScanStructures {
  ScanChain c1 { ScanLength 3; ScanIn si1; ScanOut so1; ScanInversion 1; ScanCells "TOP.r0.SI" ! "TOP.r1.SI" "TOP.r2.SI"; }
  ScanChain c2 { ScanLength 2; ScanIn si2; ScanOut so2; } }`;
const table = (name, clock, strobe) => `WaveformTable ${name} { Period '100ns'; Waveforms {
  'se+si+pi' { 01ZN { '0ns' D/U/Z/N; } } ck { 0 { '0ns' D; } ${clock} { '0ns' D; '45ns' U; '55ns' D; } }
  'so+po' { X { '0ns' Z; } LH { '0ns' Z; ${strobe} } } } }`;
const QUIET = 'C { ck=0; si=00; so=XX; pi=00Z; y=X; }';

const tetramax = (
  body,
  shift = 'V { si=##; so=##; ck=P; }',
) => `STIL 1.0; ${SIGNALS} Timing { ${table('t', 'P', "'40ns' L/H;")} }
Procedures { "load_unload" { W t; ${QUIET} V { se=1; } Shift { ${shift} } }
  "capture" { W t; ${QUIET} F { se=0; } V { pi=\\r3 #; po=\\j \\r2 #; ck=P; } } }
Pattern "_pattern_" { ${each(body)} "end 23 unload": Call "load_unload" { ${unload(PATTERNS.at(-1))} } }`;
const onePattern = (now, at, before) =>
  `"pattern ${at}": Call "load_unload" { ${unload(before)} ${load(now)} } Call "capture" { ${measure(now)} }`;

const STYLES = {
  TetraMAX: { 'main.stil': tetramax(onePattern) },
  'TetraMAX with two loads': {
    'main.stil': tetramax(
      (now, at, before) => `"pattern ${at}": Call "load_unload" { ${unload(before)} si1=000; si2=00; }
      Call "capture" { pi=000; } Call "load_unload" { ${load(now)} } Call "capture" { ${measure(now)} }`,
    ),
  },
  'a Shift of two vectors': {
    'main.stil': tetramax(onePattern, 'V { si=##; so=##; ck=0; } V { so=XX; ck=P; }'),
  },
  Tessent: {
    'main.stil': `STIL 1.0; ${SIGNALS} Timing { ${table('tset_gen_tp1', '1', "'30ns' l/h; '40ns' X;")} }
      MacroDefs { load_unload_grp1 { W tset_gen_tp1; ${QUIET} V { se=1; } Shift { V { si=##; so=##; ck=1; } } }
        capture { ${QUIET} V { se=0; pi=\\r3 %; po=\\j %%; } V { y=X; pi=%%%; ck=1; } } }
      PatternBurst scanpats { PatList { scan_test; } } PatternExec { PatternBurst scanpats; } Include "body.stil";`,
    'body.stil': `Pattern scan_test { "chain_pattern 0": Macro load_unload_grp1 { si1=001; si2=01; }
      "last unload": Macro load_unload_grp1 { so1=HHL; so2=LH; }
      ${each((now, at, before) => `"pattern ${at}": Macro load_unload_grp1 { ${unload(before)} ${load(now)} } Macro capture { ${measure(now)} }`)}
      "last unload": Macro load_unload_grp1 { ${unload(PATTERNS.at(-1))} } }`,
  },
  Modus: {
    'signals.stil': `STIL 1.0; ${SIGNALS}`,
    'main.stil': `STIL 1.0; Include "signals.stil";
      Timing { ${table('scan_cycle', 'P', "'40ns' L/H;")} ${table('test_cycle', 'P', "'90ns' L/H;")} }
      MacroDefs { "TEST" { W test_cycle; ${QUIET} V { se=0; ck=%; pi=%%%; po=\\j %%; } }
        "SCAN_TM_1" { W scan_cycle; ${QUIET} V { se=1; } Shift { V { si=##; so=##; ck=P; } } } }
      Pattern MAIN_TEST { ${each(
        (now, at) => `Macro "SCAN_TM_1" { ${load(now)} }
        "1.2.1.2.${at + 1}.2": Macro "TEST" { ${measure(now)} } Macro "TEST" { ck=P; pi=${now.pi}; }
        "1.2.1.2.${at + 1}.4": Macro "SCAN_TM_1" { ${unload(now)} }`,
      )} }`,
  },
  FAN: {
    'main.stil': `STIL 1.0; ${SIGNALS} Timing { ${table('t', 'P', "' 90 ns' L/H;")} }
      Procedures { "load_unload" { W t; ${QUIET} V { se=1; so=##; } Shift { W t; V { si=##; so=##; ck=P; } } }
        "capture" { W t; ${QUIET} F { se=0; } V { pi=###; } V { po=\\j ##; } C { y=X; pi=%%%; } V { ck=P; } } }
      Pattern p { ${each(onePattern)} "end 23 unload": Call "load_unload" { ${unload(PATTERNS.at(-1))} } }`,
  },
};

/** The Tessent log of the die whose d1 is stuck. */
const LOG = STIMULI.flatMap((stimulus, at) => {
  const [good, bad] = [model(stimulus), model(stimulus, true)];
  const line = (place, key, bit) =>
    good[key][bit] === bad[key][bit] ? [] : [`${at} ${place} ${good[key][bit]} ${bad[key][bit]}\n`];
  return [...line('y', 'po', 0), ...line('c1 1', 'so1', 1)];
}).join('');

describe.each(Object.entries(STYLES))('%s', (style, files) => {
  const project = { netlist: 'top.v', libraries: 'cells.v', tests: [{ patterns: 'main.stil' }] };
  const load = () =>
    loadProject(folderWith({ ...files, 'top.v': NETLIST, 'cells.v': CELLS, 'faultline.json': project }));

  test('the good circuit gives every expected value', () => {
    const { value, problems } = load();
    const compared = PATTERNS.map(({ po, so1, so2 }) => po + so1 + so2)
      .join('')
      .replaceAll('X', '').length;
    const chainTest = style === 'Tessent' ? 1 : 0;

    expect(value.checks).toEqual([
      { patterns: 24 + chainTest, compared: compared + 5 * chainTest, mismatches: 0, unknowns: 0 },
    ]);
    expect(problems).toEqual([]);
    expect(value.tests[0].model.chains.map(({ inverted }) => [...inverted])).toEqual([
      [0, 0, 1],
      [0, 0],
    ]);
  });

  test('a log by pattern and cell leads to the defect', () => {
    const loaded = load().value;
    const [die] = readDies(loaded, [sourceFromText('die.log', `scan_test\n${LOG}failure_file_end\n`)]);
    const { problems, defects, unexplainedBits } = diagnoseDie(loaded, die).report;
    expect([problems, unexplainedBits, defects.length]).toEqual([[], 0, 1]);
    expect(defects[0].candidates[0].sites.map(({ net }) => net)).toContain('d1');
  });
});
