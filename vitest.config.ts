import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    maxWorkers: '100%',
    setupFiles: ['test/support/seed.ts'],
    // Generous, because a limit here is a guard against hangs and never a measure of speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
