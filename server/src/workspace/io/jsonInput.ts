/** Reads a JSON file that one of our own commands wrote. */
import type * as z from 'zod';
import { InputError, quoted } from '../../formats/problems.ts';
import { type SourceFile, textOf } from '../../formats/source.ts';

/** `origin` is the command that writes such a file. Throws InputError. */
export function parseJsonInput<T>(source: SourceFile, schema: z.ZodType<T>, origin: string): T {
  const fail = (cause: string): never => {
    const message = `This is not the output of "${origin}": ${cause}. Write it again with that command.`;
    throw new InputError({ file: source.path, line: 1 }, message);
  };
  let json: unknown;
  try {
    json = JSON.parse(textOf(source.bytes));
  } catch {
    fail('it is not valid JSON');
  }
  const parsed = schema.safeParse(json);
  if (parsed.success) return parsed.data;
  const key = parsed.error.issues[0].path.join('.');
  if (key === 'version') return fail('it has no version, or one that this release cannot read');
  return fail(`${quoted(key || 'the whole')} is missing or wrong`);
}
