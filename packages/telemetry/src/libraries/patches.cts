// CommonJS, because only `require` loads a module both late and at once. Bundlers follow it too.

export const upstream = (): typeof import('./load-instrumentation.js') =>
  require('./load-instrumentation.js');
export const pino = (): typeof import('./pino.js') => require('./pino.js');
export const bullmq = (): typeof import('../messaging/bullmq.js') => require('../messaging/bullmq.js');
export const callbacks = (): typeof import('../databases/callbacks.js') =>
  require('../databases/callbacks.js');
export const ioredis = (): typeof import('../databases/ioredis.js') => require('../databases/ioredis.js');
export const mongodb = (): typeof import('../databases/mongodb.js') => require('../databases/mongodb.js');
export const mysql = (): typeof import('../databases/mysql.js') => require('../databases/mysql.js');
export const postgres = (): typeof import('../databases/postgres-js.js') =>
  require('../databases/postgres-js.js');
export const prisma = (): typeof import('../databases/prisma-spans.js') =>
  require('../databases/prisma-spans.js');
export const pgClient = (): typeof import('../databases/pg-client.js') =>
  require('../databases/pg-client.js');
export const pgPool = (): typeof import('../databases/pg-pool.js') => require('../databases/pg-pool.js');
export const limiters = (): typeof import('./limiters.js') => require('./limiters.js');
export const graphql = (): typeof import('../graphql/executors.js') => require('../graphql/executors.js');
export const nestClients = (): typeof import('../nest/messages/clients.js') =>
  require('../nest/messages/clients.js');
export const nestHandlers = (): typeof import('../nest/messages/handlers.js') =>
  require('../nest/messages/handlers.js');
export const nestLogger = (): typeof import('../nest/console-logger.js') =>
  require('../nest/console-logger.js');
export const next = (): typeof import('../next/server.js') => require('../next/server.js');
export const nestRoutes = (): typeof import('../nest/express-route.js') =>
  require('../nest/express-route.js');
export const http2 = (): typeof import('../http/http2-client.js') => require('../http/http2-client.js');
