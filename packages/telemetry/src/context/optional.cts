// CommonJS, to load late and at once. It is apart from libraries/patches.cts, because edge code imports it too.

export const b3 = (): typeof import('./b3.js') => require('./b3.js');
