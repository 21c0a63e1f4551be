import { sourceFromText } from '../../server/src/formats/source.ts';
import { readProgram } from '../../server/src/patterns/readProgram.ts';
import { readDies } from '../../server/src/workspace/dies/readDies.ts';

/**
 * Two chains, c1 of 4 cells on so1 and c2 of 3 on so2, and the outputs y and z. After one set-up cycle, each
 * pattern takes 6: a vector before the shift, 4 shifts and a capture. So pattern p measures y and z in cycle
 * 6 + 6p, and cell c of its unload leaves in cycle 8 + 6p + c.
 */
export const RESPONSES = [
  ['LHHL', 'HLH', 'LH'],
  ['HHLL', 'LLH', 'HH'],
  ['HLLH', 'HHL', 'LL'],
  ['LLHX', 'LHL', 'HL'],
  ['HHHL', 'HLL', 'HX'],
  ['LHLH', 'LHH', 'LH'],
];

export function stilText({
  responses = RESPONSES,
  label = (p) => `"pattern ${p}":`,
  marks = () => ['', ''],
} = {}) {
  const unload = (p) => (p < 0 ? '' : `so1=${responses[p][0]}; so2=${responses[p][1]};`);
  const patterns = responses.map(
    ([, , outputs], p) =>
      `${label(p)} ${p > 0 ? marks(p - 1)[1] : ''} Call scan { ${unload(p - 1)} si1=0110; si2=101; }
       ${marks(p)[0]} Call capture { po=${outputs}; }`,
  );
  return `STIL 1.0;
Signals { ck In; se In; si1 In; si2 In; so1 Out; so2 Out; y Out; z Out; }
SignalGroups { pi = 'ck+se+si1+si2'; po = 'y+z'; outs = 'so1+so2+po'; }
Timing { WaveformTable t { Period '100ns'; Waveforms {
  pi { 01 { '0ns' D/U; } } ck { P { '0ns' D; '45ns' U; '55ns' D; } } outs { LHX { '40ns' L/H/X; } } } } }
ScanStructures {
  ScanChain c1 { ScanLength 4; ScanIn si1; ScanOut so1; }
  ScanChain c2 { ScanLength 3; ScanIn si2; ScanOut so2; } }
Procedures {
  scan { V { se=1; } Shift { V { si1=#; si2=#; so1=#; so2=#; ck=P; } } }
  capture { V { po=##; ck=P; } } }
Pattern main { W t; V { pi=0000; outs=XXXX; }
${patterns.join('\n')}
${marks(responses.length - 1)[1]} Call scan { ${unload(responses.length - 1)} } }
`;
}

export function programOf(text, file = '/p/main.stil') {
  const { value, problems } = readProgram(sourceFromText(file, text), {});
  if (!value) throw new Error(problems[0].message);
  return value;
}

export const program = programOf(stilText());

/** Each test is a program with its keys from the project file. */
export function read(log, tests = [{}]) {
  const all = tests.map((test) => ({ program, ...test }));
  const project = {
    folder: '/p',
    tests: all.map((test) => ({ logGlobs: [], patterns: test.program.file, ...test })),
  };
  const source =
    typeof log === 'string' ? sourceFromText('/p/die.log', log) : { path: '/p/die.log', bytes: log };
  return readDies({ project, tests: all }, [source]);
}

/** Such as `so1@14`. */
export const bitsOf = (die, result = 0) =>
  die.results[result].failures.map(({ signal, cycle }) => `${program.signals[signal].name}@${cycle}`);

/** Such as `20..42` or `so2 15..42`. */
export const unknownOf = (die, result = 0) =>
  die.results[result].unrecorded.map(({ signal, firstCycle, endCycle }) =>
    `${program.signals[signal]?.name ?? ''} ${firstCycle}..${endCycle}`.trim(),
  );

export const messagesOf = (die) =>
  die.problems.map(({ line, severity, message }) => `${line} ${severity}: ${message}`);

/** One die in every text format: pattern 1 fails c1 cell 0 and y, and pattern 2 fails c2 cell 2. */
export const FAILING = ['y@12', 'so1@14', 'so2@22'];
export const SAMPLES = {
  tessent:
    'format pattern\nscan_test\n1 c1 0 H L // a cell\n1 y H L\n2 c2 2 L H\nlast_pattern_applied 5\nfailure_file_end\n',
  'tessent cycles':
    'format cycle\nfailures_begin\n12 y H L\n14 so1 H L\n22 so2 L X\nfailures_end\nfailure_buffer_limit_reached none\nlast_cycle_applied 41\ntotal_cycles 42\nfailure_file_end\n',
  'tessent simulation': '// format pattern\n1 so1 0 H L\n1 y H L\n2 c2 2 L H\nfailure_file_end\n',
  tetramax:
    '.pattern_file_name main.stil\n// failures\n 1 so1 0 (exp=1, got=0)\n 1 y (exp=1, got=0)\n 2 c2 2 (exp=0, got=x)\n',
  'tetramax without values': '1 so1 0\n1 y\n2 so2 2\n',
  'tetramax with bare values': '1 so1 0 1\n1 y 1\n2 so2 2 0\n',
  'tetramax cycles': 'C y 13 (exp=1, got=0)\nc so1 15\nC so2 23 (exp=0, got=1)\n',
  cpp: ' Chip d7 pad y pattern 12 position -1 value 0\n Chip d7 pad so1 pattern 14 position 1 value 0\n Chip d7 pad so2 pattern 22 position 3 value 1\n',
  csv: 'pattern,pin,cell,expected,actual\n1,so1,0,H,L\n1,y,,H,L\n2,c2,2,L,H\n',
  'csv cycles': 'Cycle,Pin\n12,y\n14,so1\n22,so2\n',
};
