export default {
  // The build is most of the test's time.
  eslint: { ignoreDuringBuilds: true },
  webpack: (config) => ({
    ...config,
    cache: false,
    devtool: false,
    optimization: { ...config.optimization, minimize: false },
  }),
};
