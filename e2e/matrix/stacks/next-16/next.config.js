export default {
  agentRules: false,
  experimental: {
    agentUpgrade: false,
    // The build is most of the test's time.
    turbopackFileSystemCacheForBuild: false,
    turbopackMinify: false,
    turbopackSourceMaps: false,
  },
};
