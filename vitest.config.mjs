import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

/** A fresh clone has no durations to sort by, and a long file that starts late leaves the other cores idle. */
const LONG_FILES = ['editor/journeys', 'setup/install', 'views/pages', 'chip/', 'diagnosis/', 'volume/'];

/** Some files mostly wait, for a download, a browser or Slurm. */
const WORKERS = Math.max(3, availableParallelism() - 1);

class LongFirst extends BaseSequencer {
  async sort(files) {
    const rankOf = ({ moduleId }) => {
      const rank = LONG_FILES.findIndex((part) => moduleId.includes(`/test/${part}`));
      return rank < 0 ? LONG_FILES.length : rank;
    };
    return (await super.sort(files)).sort((a, b) => rankOf(a) - rankOf(b));
  }
}

export default defineConfig({
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    globalSetup: ['test/support/globalSetup.mjs'],
    setupFiles: ['test/support/betweenTests.mjs'],
    // Files share a process, and Node imports the product, so that it is loaded and optimised once.
    isolate: false,
    server: { deps: { external: [/\/server\/src\//, /\/dist\//] } },
    sequence: { sequencer: LongFirst },
    maxWorkers: WORKERS,
    // Ending an idle worker while others run fails the run, when files are not isolated.
    minWorkers: WORKERS,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
