import { defineConfig } from 'vitest/config';

// Tests start real processes, so the time limits only catch hangs.
const patient = { testTimeout: 120_000, hookTimeout: 240_000, expect: { poll: { timeout: 30_000 } } };
const TARBALL = 'packages/telemetry/test/package.test.ts';
const exclude = ['**/node_modules/**', '**/dist/**', '**/.next/**', TARBALL];

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          ...patient,
          name: 'unit',
          include: ['{apps,packages,labs,bench,infra}/**/*.test.ts'],
          exclude,
          maxWorkers: 2,
          sequence: { groupOrder: 0 },
        },
      },
      {
        test: {
          ...patient,
          name: 'e2e',
          include: ['e2e/{api,browser,labs}/**/*.test.ts'],
          globalSetup: 'e2e/support/global-setup.ts',
          fileParallelism: false,
          sequence: { groupOrder: 1 },
        },
      },
      {
        test: {
          ...patient,
          name: 'system',
          include: ['e2e/{start,faults,lint}/**/*.test.ts'],
          // Each has a stack of its own.
          maxWorkers: 2,
          sequence: { groupOrder: 2 },
        },
      },
      {
        test: {
          ...patient,
          name: 'backends',
          include: ['e2e/backends/**/*.test.ts'],
          fileParallelism: false,
          sequence: { groupOrder: 3 },
        },
      },
      {
        test: {
          ...patient,
          name: 'attempts',
          include: ['e2e/attempts/**/*.test.ts'],
          globalSetup: 'e2e/support/global-setup.ts',
          // A check mostly waits: for a copy to start, for a partner, for an export.
          maxConcurrency: 4,
          testTimeout: 300_000,
        },
      },
      {
        test: {
          ...patient,
          name: 'labs',
          include: ['e2e/course/**/*.test.ts'],
          globalSetup: 'e2e/support/global-setup.ts',
          // Each spends much of its time waiting for second copies.
          maxWorkers: 4,
        },
      },
      {
        test: {
          ...patient,
          name: 'install',
          include: ['e2e/{install,images}/**/*.test.ts', TARBALL],
          // An install keeps only one core busy.
          maxWorkers: 2,
        },
      },
      'e2e/matrix/vitest.config.ts',
    ],
  },
});
