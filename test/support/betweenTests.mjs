import { setTimeout } from 'node:timers/promises';
import { afterAll, afterEach, vi } from 'vitest';
import { removeFolders } from './cli.ts';
import './typeScriptLoader.mjs';

// Vitest fails the run when a worker does not read its messages for a minute, as in a row of synchronous tests.
afterEach(() => setTimeout(0));

// The next file runs in the same process.
afterAll(() => {
  vi.unstubAllEnvs();
  removeFolders();
});
