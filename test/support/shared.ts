import { describe } from 'vitest';
import { hasPublicInputs } from '../../bench/publicInputs.ts';

export { publicPath as sharedPath } from '../../bench/publicInputs.ts';

/** Like `describe`, but reported as skipped when the public designs are absent. */
export const describeShared = describe.skipIf(!hasPublicInputs);
