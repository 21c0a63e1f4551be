/** Rebuilds the scan of a public design as many short chains behind XOR compactors, optionally with a mask register. */
import { buildCircuit } from '../../server/src/design/buildCircuit.ts';
import { type SourceFile, sourceFromText, textOf } from '../../server/src/formats/source.ts';
import type { Subject } from '../../server/src/simulation/subject.ts';
import { openInclude, readSource } from '../../server/src/workspace/io/files.ts';
import { corpusPath } from '../support.ts';
import { randomScanTest } from './program.ts';

export interface Stitching {
  readonly design: string;
  readonly chains: number;
  readonly channels: number;
  readonly patterns: number;
  readonly hasMasks?: boolean;
}

const MASK_CELL =
  'module mask_bit (output reg Q, input D, input CK); always @(posedge CK) Q <= D; endmodule\n';

/** With masks, the chain test observes one chain of each channel at a time, and the scan patterns observe all. */
export function restitched({ design, chains, channels, patterns, hasMasks }: Stitching): Subject {
  const original = textOf((readSource(corpusPath(`fan/${design}.v.gz`)).value as SourceFile).bytes);
  const flipFlop = /SDFF_X1[^;]*;/g;
  const outputs = [...original.matchAll(flipFlop)].map(([text]) => /\.Q\s*\(([^)]*)\)/.exec(text)?.[1]);
  const shifts = Math.ceil(outputs.length / chains);
  const perChannel = chains / channels;
  // Cells are dealt to the chains in turn, so that lengths differ by one at most.
  let index = -1;
  const core = original.replace(flipFlop, (text) =>
    text.replace(/\.SI\s*\([^)]*\)/, `.SI(${++index < chains ? `si${index}` : outputs[index - chains]})`),
  );
  const tailOf = (chain: number): string | undefined => outputs.findLast((_, at) => at % chains === chain);

  const names = (stem: string, count: number): string[] =>
    Array.from({ length: count }, (_, at) => `${stem}${at}`);
  const [scanIns, scanOuts, maskIns] = [
    names('si', chains),
    names('so', channels),
    hasMasks ? names('mi', channels) : [],
  ];
  const codec = scanOuts.flatMap((channel, group) => {
    const members = Array.from({ length: perChannel }, (_, at) => group * perChannel + at);
    const masks = members.flatMap((chain, at) => [
      `mask_bit shift${chain} (pending${chain}, ${at === 0 ? maskIns[group] : `pending${chain - 1}`}, mask_clock);`,
      `mask_bit hold${chain} (hide${chain}, pending${chain}, update);`,
    ]);
    const terms = members.map((chain) => (hasMasks ? `(${tailOf(chain)} & ~hide${chain})` : tailOf(chain)));
    return [
      ...(hasMasks ? masks : []),
      `${terms.length > 1 ? 'xor' : 'buf'} (${channel}, ${terms.join(', ')});`,
    ];
  });
  const inputs = [...scanIns, ...maskIns, ...(hasMasks ? ['update'] : [])];
  const netlist = core
    .replace(/module\s+\w+\s*\(/, (header) => `${header}${[...inputs, ...scanOuts].join(', ')}, `)
    .replace(
      'endmodule',
      () =>
        `input ${inputs.join(', ')};\noutput ${scanOuts.join(', ')};\nand (mask_clock, CK, test_se);\n${codec.join('\n')}\nendmodule\n`,
    );

  const libraries = [
    readSource(corpusPath('libraries/nangate45.lib')).value as SourceFile,
    sourceFromText('mask.v', MASK_CELL),
  ];
  const { value: circuit, problems } = buildCircuit({
    netlists: [sourceFromText(`${design}.v`, netlist)],
    libraries,
    openInclude,
  });
  if (!circuit) throw new Error(problems[0].message);
  const pins = {
    clock: 'CK',
    enable: 'test_se',
    scanIns,
    scanOuts,
    shifts,
    ...(hasMasks ? { mask: { data: maskIns, update: 'update' } } : {}),
  };
  const flushes = hasMasks ? 2 * perChannel : 4;
  const hides = (pattern: number, shift: number): boolean =>
    pattern < flushes && shifts - 1 - shift !== pattern % perChannel;
  return { circuit, tests: [randomScanTest(circuit, pins, flushes + patterns, flushes, hides)] };
}
