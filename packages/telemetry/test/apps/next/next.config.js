export default {
  typescript: { ignoreBuildErrors: true },
  agentRules: false,
  experimental: {
    agentUpgrade: false,
    clientTraceMetadata: ['traceparent'],
    // The build is most of the test's time.
    turbopackFileSystemCacheForBuild: false,
    turbopackMinify: false,
    turbopackSourceMaps: false,
    turbopackInputSourceMaps: false,
  },
};
