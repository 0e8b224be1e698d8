import { defineConfig } from 'vitest/config';

export default defineConfig({
  root: import.meta.dirname,
  test: {
    name: 'production',
    include: ['*.test.ts'],
    // The limits only catch hangs. The first hook may build the router and Jaeger.
    testTimeout: 900_000,
    hookTimeout: 1_800_000,
    expect: { poll: { timeout: 30_000 } },
    // OpenSearch lives for minutes here, too short for Java's optimising compiler to repay its work.
    env: { OPENSEARCH_JAVA_OPTS: '-XX:TieredStopAtLevel=1' },
    // Each file has an OpenSearch of its own.
    fileParallelism: false,
  },
});
