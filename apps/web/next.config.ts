import path from 'node:path';
import type { NextConfig } from 'next';

const repositoryRoot = path.join(import.meta.dirname, '../..');

const config: NextConfig = {
  output: 'standalone',
  outputFileTracingRoot: repositoryRoot,
  turbopack: { root: repositoryRoot },
  poweredByHeader: false,
  // gzip holds back streamed HTML and server-sent events, and saves nothing on loopback.
  compress: false,
  images: { unoptimized: true },
  // `npm run typecheck` checks the types, so a build need not wait for them.
  typescript: { ignoreBuildErrors: true },
  agentRules: false,
  experimental: {
    agentUpgrade: false,
    // Next's data cache stays in memory: under compose the server's folder is read-only.
    isrFlushToDisk: false,
    // Puts the request's trace into the HTML, where the browser's spans pick it up.
    clientTraceMetadata: ['traceparent'],
  },
};

export default config;
