import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { URI } from 'vscode-uri';
import { folderWith } from '../support/cli.ts';

/** A copy that a test may change. */
export function copyOfExample(name, folder = join(folderWith(), name)) {
  cpSync(fileURLToPath(new URL(`../../examples/${name}`, import.meta.url)), folder, { recursive: true });
  return folder;
}

export const uriOf = (...parts) => URI.file(join(...parts)).toString();

/** The text of the line that an editor location names, read from disk. */
export function textAt({ uri, range }) {
  const { scheme, fsPath } = URI.parse(uri);
  const bytes = scheme === 'file' ? readFileSync(fsPath) : gunzipSync(readFileSync(join(fsPath, '..')));
  return bytes.toString().split('\n')[range.start.line].trim();
}

/** y = (a AND b) OR c and z = NOT a, under all eight vectors. */
export const TINY = {
  'tiny.v': `module tiny (a, b, c, y, z);
  input a, b, c;
  output y, z;
  wire ab;
  and g1 (ab, a, b);
  or g2 (y, ab, c);
  not g3 (z, a);
endmodule
`,
  'tiny.stil': `STIL 1.0;
Signals { a In; b In; c In; y Out; z Out; }
SignalGroups { pi = 'a + b + c'; po = 'y + z'; }
Timing { WaveformTable t { Period '100ns'; Waveforms { pi { 01 { '0ns' D/U; } } po { LHX { '40ns' L/H/X; } } } } }
PatternBurst burst { PatList { all; } }
PatternExec { PatternBurst burst; }
Pattern all { W t;
${['000 LH', '001 HH', '010 LH', '011 HH', '100 LL', '101 HL', '110 HL', '111 HL']
  .map((row, index) => `  "pattern ${index}": V { pi=${row.slice(0, 3)}; po=${row.slice(4)}; }`)
  .join('\n')}
}
`,
  'faultline.json': { netlist: 'tiny.v', tests: [{ patterns: 'tiny.stil', logs: 'logs/*' }] },
};

export const logWith = (...lines) =>
  ['format pattern', 'scan_test', ...lines, 'last_pattern_applied 7', 'failure_file_end', ''].join('\n');

/** `ab` stuck at 1, and `z` stuck at 1. */
export const AB_HIGH = logWith('0 y L H', '2 y L H', '4 y L H');
export const Z_HIGH = logWith('4 z L H', '5 z L H', '6 z L H', '7 z L H');

/** The example's stuck-at die, from a test that stopped at its first failing pattern. Many suspects are left. */
export function writeShortLog(example) {
  const path = join(example, 'logs', 'short.log');
  writeFileSync(path, logWith('3 chain2 40 L H', '3 chain2 46 L H').replace('applied 7', 'applied 3'));
  return path;
}
