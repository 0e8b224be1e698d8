/** The packages that each upstream instrumentation patches. Its own name is `@opentelemetry/instrumentation-<key>`. */
export const UPSTREAM: Record<string, string[]> = {
  amqplib: ['amqplib'],
  'aws-sdk': ['@smithy/core', '@smithy/smithy-client', '@smithy/middleware-stack'],
  bunyan: ['bunyan'],
  'cassandra-driver': ['cassandra-driver'],
  connect: ['connect'],
  dataloader: ['dataloader'],
  'generic-pool': ['generic-pool'],
  graphql: ['graphql'],
  grpc: ['@grpc/grpc-js'],
  hapi: ['@hapi/hapi'],
  ioredis: ['ioredis'],
  kafkajs: ['kafkajs'],
  knex: ['knex'],
  koa: ['koa', '@koa/router'],
  'lru-memoizer': ['lru-memoizer'],
  memcached: ['memcached'],
  mongodb: ['mongodb'],
  mongoose: ['mongoose'],
  mysql: ['mysql'],
  mysql2: ['mysql2'],
  openai: ['openai'],
  oracledb: ['oracledb'],
  pino: ['pino'],
  redis: ['redis', '@redis/client'],
  restify: ['restify'],
  'socket.io': ['socket.io'],
  tedious: ['tedious'],
  winston: ['winston'],
};

/** This package loads the first two itself, and mongoose loads the third, so loading one proves nothing. */
export const ONLY_IF_DECLARED = new Set(['grpc', 'pino', 'mongodb']);

/** The package that a specifier or a file path belongs to. */
export function packageOf(id: string): string | undefined {
  const inside = id.replaceAll('\\', '/').split('/node_modules/').at(-1) ?? '';
  return /^(?:@[^/]+\/)?[\w-][^/]*/.exec(inside)?.[0];
}
