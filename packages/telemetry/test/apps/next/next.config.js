export default {
  typescript: { ignoreBuildErrors: true },
  agentRules: false,
  experimental: { agentUpgrade: false, clientTraceMetadata: ['traceparent'] },
};
