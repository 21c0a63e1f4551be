/** The vector files of Modus and Encounter Test: a numbered command to a line, for their testbench to interpret. */
import type { Location } from '../../protocol/problem.ts';
import { InputError, quoted } from '../problems.ts';
import { forEachLine, type SourceFile } from '../source.ts';

export interface ModusCommand extends Location {
  readonly code: number;
  readonly words: string[];
}

/** Long bit strings go on in further lines. No command's code is made of these, but for 000, 100 and 110. */
const MORE_BITS = /^[01XZ]+$/i;
const FULL_PIECE = 1000;

/** Throws InputError. */
export function parseModusVectors(source: SourceFile): ModusCommand[] {
  const commands: ModusCommand[] = [];
  forEachLine(source, (raw, line) => {
    const text = raw.trim();
    const last = commands.at(-1);
    const isContinued = last?.words.at(-1)?.length === FULL_PIECE && (text !== raw || text.length > 3);
    const [first, ...words] = text.split(/\s+/);
    if (isContinued && MORE_BITS.test(text)) last.words.push(text);
    else if (/^\d{3}$/.test(first)) commands.push({ file: source.path, line, code: Number(first), words });
    else if (text !== '' && last)
      throw new InputError(
        { file: source.path, line },
        `Expected a command such as 200, not ${quoted(text)}.`,
      );
  });
  return commands;
}
