/** Turns a problem's remedy into a change of the project file's text, keeping its comments and layout. */
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { type JSONPath, modify, parse } from 'jsonc-parser';
import { isDynamicPattern } from 'tinyglobby';
import type { Remedy } from '../../protocol/problem.ts';
import type { TextChange } from '../../protocol/requests.ts';
import { projectPath } from '../project/project.ts';

export function remedyChanges(
  projectFile: string,
  text: string,
  remedy: Remedy,
  files: readonly string[],
): TextChange[] {
  const set = (keys: JSONPath, value: unknown): TextChange[] =>
    modify(text, keys, value, { formattingOptions: { insertSpaces: true, tabSize: 2 } });
  if (remedy.kind === 'set-test-option') return set(['tests', remedy.test, remedy.key], remedy.value);

  const folder = dirname(projectFile);
  const settings = parse(text) ?? {};
  const picked = files.map((file) => projectPath(folder, file));
  const exists = (path: unknown): boolean =>
    typeof path === 'string' && path !== '' && (isDynamicPattern(path) || existsSync(resolve(folder, path)));
  if (remedy.role === 'sdf') return set(['sdf'], picked[0]);
  // Entries that name no file are what the user is putting right.
  if (remedy.role !== 'patterns')
    return set([remedy.role], [...new Set([...[settings[remedy.role]].flat().filter(exists), ...picked])]);
  if (!Array.isArray(settings.tests) || settings.tests.length === 0)
    return set(['tests'], [{ patterns: picked[0] }]);
  const broken = settings.tests.findIndex((test: { patterns?: unknown } | null) => !exists(test?.patterns));
  return set(['tests', Math.max(0, broken), 'patterns'], picked[0]);
}
