import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe } from 'vitest';

const folder = fileURLToPath(new URL('../../../shared', import.meta.url));

/** A path in the optional folder of public designs and trials that may sit beside the checkout. */
export const sharedPath = (...parts) => join(folder, ...parts);

/** Like `describe`, but reported as skipped when that folder is absent. */
export const describeShared = describe.skipIf(!existsSync(folder));
