/** What other people's programs and editors read about Faultline: JSON schemas, and the library's types. */
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { createGenerator } from 'ts-json-schema-generator';
import { tsImport } from 'tsx/esm/api';
import { root } from './setup.mjs';

/** api.ts, and all that its declarations import. */
const PUBLIC_FILES = [
  'api.ts',
  'library/faultlineError.ts',
  'protocol/library.ts',
  'protocol/problem.ts',
  'protocol/report.ts',
];

export async function projectFileSchema() {
  const { projectSchema } = await tsImport(
    '../server/src/workspace/project/projectSchema.ts',
    import.meta.url,
  );
  return {
    ...projectSchema.toJSONSchema({ target: 'draft-7' }),
    allowComments: true,
    allowTrailingCommas: true,
  };
}

/** Unknown keys are allowed, so that a program which holds this schema still takes a later release's reports. */
export function reportSchema() {
  const tsconfig = join(root, 'scripts/reportSchema.tsconfig.json');
  const generator = createGenerator({ tsconfig, skipTypeCheck: true, additionalProperties: true });
  return { title: "Faultline's report on one die", ...generator.createSchema('DieReport') };
}

export async function writeDeclarations(folder) {
  const flags = ['--ignoreConfig', '--declaration', '--emitDeclarationOnly', '--noCheck', '--noResolve'];
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  await promisify(execFile)(process.execPath, [tsc, ...flags, '--outDir', folder, ...PUBLIC_FILES], {
    cwd: join(root, 'server/src'),
  });
}
