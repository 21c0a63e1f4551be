/** What any file is, fail logs included, by the same signs that the readers go by. */
import { logFormatOf } from './logs/readLog.ts';
import { type FileKind, type Form, formOf, recognise } from './recognise.ts';
import type { SourceFile } from './source.ts';

export interface Identity extends Form {
  /** Absent for a fail log. */
  readonly kind?: FileKind;
}

/** Their signs are a single line, which a log may have by chance or may quote. */
const WEAK_SIGNS: readonly (FileKind | undefined)[] = [undefined, 'bench', 'ckt', 'ptn', 'def', 'spice'];

export function identify(source: SourceFile): Identity | undefined {
  const kind = recognise(source);
  if (WEAK_SIGNS.includes(kind) && logFormatOf(source)) return { role: 'log', title: 'a fail log' };
  return kind && { ...formOf(kind), kind };
}
