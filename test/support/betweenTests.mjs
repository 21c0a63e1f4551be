import { setTimeout } from 'node:timers/promises';
import { afterEach } from 'vitest';

// Vitest fails the run when a worker does not read its messages for a minute, as in a row of synchronous tests.
afterEach(() => setTimeout(0));
