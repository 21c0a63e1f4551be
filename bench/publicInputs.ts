/** Where the benchmarks and tests find other people's designs. docs/contributing.md says what the folder holds. */
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const { FAULTLINE_INPUTS: named, INIT_CWD: calledFrom = '.' } = process.env;
const folder = named ? resolve(calledFrom, named) : fileURLToPath(new URL('../../shared', import.meta.url));

export const publicPath = (...parts: string[]): string => join(folder, ...parts);

export const hasPublicInputs = existsSync(publicPath('corpus'));

// A mistyped name would otherwise only skip tests, which looks like success.
if (named && !hasPublicInputs)
  throw new Error(`FAULTLINE_INPUTS names ${folder}, which has no folder "corpus".`);
