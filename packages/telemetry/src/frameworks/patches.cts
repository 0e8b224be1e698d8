// CommonJS, because only `require` loads a module both late and at once. Bundlers follow it too.

export const apollo = (): typeof import('./apollo.js') => require('./apollo.js');
export const express = (): typeof import('./express-router.js') => require('./express-router.js');
export const hapi = (): typeof import('./hapi.js') => require('./hapi.js');
export const hono = (): typeof import('./hono.js') => require('./hono.js');
export const koa = (): typeof import('./koa.js') => require('./koa.js');
export const trpc = (): typeof import('./trpc.js') => require('./trpc.js');
