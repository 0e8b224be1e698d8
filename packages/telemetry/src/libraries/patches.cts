// CommonJS, because only `require` loads a module both late and at once. Bundlers follow it too.

export const upstream = (): typeof import('./load-instrumentation.js') =>
  require('./load-instrumentation.js');
export const pino = (): typeof import('./pino.js') => require('./pino.js');
