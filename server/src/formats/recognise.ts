/** Tells what a design or pattern file is from how it begins, whatever it is called. */
import { headOf, type SourceFile } from './source.ts';

export type FileKind = 'verilog' | 'bench' | 'ckt' | 'liberty' | 'stil' | 'ptn' | 'sdf' | 'def' | 'spef';

const SIGNS: readonly (readonly [FileKind, RegExp])[] = [
  ['stil', /^\s*STIL\s+\d/],
  ['sdf', /^\s*\(\s*DELAYFILE\b/i],
  ['spef', /^\s*\*SPEF\b/],
  ['liberty', /^[ \t]*library\s*\(/m],
  ['def', /^[ \t]*DESIGN\s+\S+\s*;/m],
  [
    'verilog',
    /(^|\*\))[ \t]*(`(timescale|define|include|ifn?def|celldefine)\b|(module|primitive)\s+[\w\\])/m,
  ],
  ['bench', /^[ \t]*(INPUT|OUTPUT)[ \t]*\(/im],
  ['ckt', /^[ \t]*i[ \t]+\S+[ \t\r]*$/im],
  ['ptn', /^[ \t]*T'[01xX2]+'?/m],
];

export function recognise(source: SourceFile): FileKind | undefined {
  const head = headOf(source).replace(/\/\/.*|\/\*[\s\S]*?(\*\/|$)/g, '');
  return SIGNS.find(([, sign]) => sign.test(head))?.[0];
}
