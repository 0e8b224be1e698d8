import { defineProject } from 'vitest/config';

export default defineProject({
  test: {
    name: 'matrix',
    include: ['**/*.test.ts'],
    globalSetup: 'harness/global-setup.ts',
    // The limits only catch hangs. A hook may wait for an install.
    testTimeout: 120_000,
    hookTimeout: 900_000,
    expect: { poll: { timeout: 30_000 } },
    maxWorkers: 2,
    sequence: { groupOrder: 4 },
  },
});
