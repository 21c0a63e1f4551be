/** Writes scan patterns as STIL. The expected values are asked for one at a time, in tester order. */

export interface Channel {
  readonly name: string;
  readonly scanIn: string;
  readonly scanOut: string;
  readonly length: number;
  /** From scan-in. None behind a compactor. */
  readonly cells: readonly string[];
  /** The shift cycles in which captured values come out. */
  readonly unload: { readonly from: number; readonly count: number };
}

export interface ScanPattern {
  /** By channel, in the order shifted. */
  readonly loads: readonly string[];
  /** A level for each functional input. A chain test has none, and does not capture. */
  readonly inputs?: string;
}

export interface PatternSet {
  readonly title: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly channels: readonly Channel[];
  /** Whether the design has `codec_clk` and `update`. */
  readonly isCompressed: boolean;
  /** Makes the set launch-on-capture: two clock pulses, this far apart. */
  readonly capturePeriodNs?: number;
  readonly patterns: readonly ScanPattern[];
}

/** The next character that a pin is compared with. */
export type Expect = (signal: string) => string;

const quote = (name: string): string => `"${name}"`;

function rows(items: readonly string[], perRow: number, separator: string): string {
  const lines: string[] = [];
  for (let at = 0; at < items.length; at += perRow) lines.push(items.slice(at, at + perRow).join(separator));
  return lines.join(`${separator.trimEnd()}\n    `);
}

function signalBlocks({ inputs, outputs, channels, isCompressed }: PatternSet): string {
  const groups = {
    clocks: isCompressed ? ['clk', 'codec_clk'] : ['clk'],
    controls: ['reset_n', 'scan_enable', ...(isCompressed ? ['update'] : [])],
    inputs,
    scan_ins: channels.map(({ scanIn }) => scanIn),
    outputs,
    scan_outs: channels.map(({ scanOut }) => scanOut),
  };
  const kinds: Record<string, string> = {
    scan_ins: 'In { ScanIn; }',
    outputs: 'Out;',
    scan_outs: 'Out { ScanOut; }',
  };
  const signals = Object.entries(groups).flatMap(([group, names]) =>
    names.map((name) => `${quote(name)} ${kinds[group] ?? 'In;'}`),
  );
  const definitions = Object.entries(groups).map(
    ([group, names]) => `  ${group} = '${rows(names.map(quote), 5, ' + ')}';`,
  );
  return `Signals {\n    ${rows(signals, 4, ' ')}\n}\n\nSignalGroups {\n${definitions.join('\n')}\n}`;
}

function waveformTable(name: string, periodNs: number): string {
  const at = (share: number): string => `'${Number((share * periodNs).toFixed(3))}ns'`;
  return `  WaveformTable ${name} {
    Period ${at(1)};
    Waveforms {
      clocks { 0 { '0ns' D; } P { '0ns' D; ${at(0.45)} U; ${at(0.95)} D; } }
      controls { 01 { '0ns' D/U; } }
      inputs { 01 { '0ns' D/U; } }
      scan_ins { 01 { '0ns' D/U; } }
      outputs { LHX { '0ns' X; ${at(0.4)} L/H/X; } }
      scan_outs { LHX { '0ns' X; ${at(0.4)} L/H/X; } }
    }
  }`;
}

function scanChain({ name, length, scanIn, scanOut, cells }: Channel): string {
  const list = cells.length > 0 ? `\n    ScanCells ${rows(cells.map(quote), 4, ' ')};` : '';
  return `  ScanChain ${name} {
    ScanLength ${length}; ScanIn ${quote(scanIn)}; ScanOut ${quote(scanOut)}; ScanMasterClock "clk";${list}
  }`;
}

function procedures({ inputs, outputs, channels, isCompressed, capturePeriodNs }: PatternSet): string {
  const all = (count: number, character: string): string => `\\r${count} ${character}`;
  const idle = `W slow;
    C { "clk" = 0; "reset_n" = 1; ${isCompressed ? '"codec_clk" = 0; "update" = 0; ' : ''}inputs = ${all(inputs.length, '0')};
      outputs = ${all(outputs.length, 'X')}; scan_ins = ${all(channels.length, '0')}; scan_outs = ${all(channels.length, 'X')}; }`;
  const shifted = `scan_ins = ${all(channels.length, '#')}; scan_outs = ${all(channels.length, '#')};`;
  const apply = `"scan_enable" = 0; inputs = ${all(inputs.length, '#')};`;
  const capture = capturePeriodNs
    ? `V { ${apply} }\n    W at_speed;\n    V { "clk" = P; }\n    V { "clk" = P; }`
    : `V { ${apply} outputs = ${all(outputs.length, '#')}; "clk" = P; }`;
  return `Procedures {
  load_unload {
    ${idle}
    V { "scan_enable" = 1;${isCompressed ? ' "update" = 1; "codec_clk" = P;' : ''} }
    Shift { V { ${shifted} ${isCompressed ? '"update" = 0; clocks = PP;' : '"clk" = P;'} } }
  }
  capture {
    ${idle}
    ${capture}
  }
}`;
}

function patternBlock({ patterns, channels, outputs, capturePeriodNs }: PatternSet, expect: Expect): string {
  const unloads = (): string[] =>
    channels.map(({ scanOut, unload }) => {
      const values = Array.from({ length: unload.count }, () => expect(scanOut));
      return `    ${quote(scanOut)} = ${'X'.repeat(unload.from)}${values.join('')};`;
    });
  const chainTests = patterns.filter(({ inputs }) => inputs === undefined).length;
  const lines = patterns.flatMap(({ loads, inputs }, index) => {
    const label = inputs === undefined ? `chain_pattern ${index}` : `pattern ${index - chainTests}`;
    const scan = [
      `  ${quote(label)}: Call load_unload {`,
      ...(index > 0 ? unloads() : []),
      ...channels.map(({ scanIn }, channel) => `    ${quote(scanIn)} = ${loads[channel]};`),
      '  }',
    ];
    if (inputs === undefined) return scan;
    const measured = capturePeriodNs ? '' : ` outputs = ${outputs.map(expect).join('')};`;
    return [...scan, `  Call capture { inputs = ${inputs};${measured} }`];
  });
  return [
    'Pattern scan_test {',
    ...lines,
    '  "last unload": Call load_unload {',
    ...unloads(),
    '  }',
    '}',
  ].join('\n');
}

export function stilText(set: PatternSet, expect: Expect): string {
  const tables = [waveformTable('slow', 100)];
  if (set.capturePeriodNs) tables.push(waveformTable('at_speed', set.capturePeriodNs));
  const blocks = [
    'STIL 1.0;',
    `Header {\n  Title ${quote(set.title)};\n  Source "Seeded random stimulus; expected values from Icarus Verilog";\n}`,
    signalBlocks(set),
    `Timing {\n${tables.join('\n')}\n}`,
    `ScanStructures {\n${set.channels.map(scanChain).join('\n')}\n}`,
    'PatternBurst burst { PatList { scan_test; } }\nPatternExec { PatternBurst burst; }',
    procedures(set),
    patternBlock(set, expect),
  ];
  return `${blocks.join('\n\n')}\n`;
}
