/** The packages that each upstream instrumentation patches. Its own name is `@opentelemetry/instrumentation-<key>`. */
export const UPSTREAM: Record<string, string[]> = {
  amqplib: ['amqplib'],
  'aws-sdk': [
    '@smithy/core',
    '@smithy/smithy-client',
    '@smithy/middleware-stack',
    '@aws-sdk/smithy-client',
    '@aws-sdk/middleware-stack',
  ],
  bunyan: ['bunyan'],
  'cassandra-driver': ['cassandra-driver'],
  connect: ['connect'],
  dataloader: ['dataloader'],
  'generic-pool': ['generic-pool'],
  grpc: ['@grpc/grpc-js'],
  kafkajs: ['kafkajs'],
  knex: ['knex'],
  'lru-memoizer': ['lru-memoizer'],
  memcached: ['memcached'],
  mongodb: ['mongodb'],
  mongoose: ['mongoose'],
  openai: ['openai'],
  oracledb: ['oracledb'],
  redis: ['redis', '@redis/client', '@node-redis/client'],
  restify: ['restify'],
  'socket.io': ['socket.io'],
  tedious: ['tedious'],
  winston: ['winston'],
};

const PATCHED_HERE = [
  'pg',
  'postgres',
  'mysql',
  'mysql2',
  'ioredis',
  'iovalkey',
  'bullmq',
  'graphql',
  '@nestjs/microservices',
  ...['koa', '@hapi/hapi', 'hono', '@trpc/server'],
];

/** The packages that get no spans from inside a bundle, by the name that switches their instrumentation off. */
export const NEEDS_PATCHING: Record<string, string[]> = {
  ...Object.fromEntries(PATCHED_HERE.map((name) => [name, [name]])),
  ...UPSTREAM,
};

/** Well-known drivers, queues and RPC libraries that nothing traces. A list, so it cannot be complete. */
export const UNTRACED = [
  ...['mariadb', 'better-sqlite3', 'sqlite3', 'libsql', '@electric-sql/pglite', '@neondatabase/serverless'],
  ...['duckdb', '@duckdb/node-api', 'neo4j-driver', 'couchbase', 'aerospike', 'rethinkdb', 'odbc', 'ibm_db'],
  ...['@sap/hana-client', 'memjs', '@valkey/valkey-glide', 'etcd3'],
  ...['bull', 'bee-queue', 'agenda', 'pg-boss', 'graphile-worker', 'nats', '@nats-io/nats-core', 'mqtt'],
  ...['node-rdkafka', '@confluentinc/kafka-javascript', '@platformatic/kafka', 'kafka-node', 'pulsar-client'],
  ...['rhea', 'rabbitmq-client', '@cloudamqp/amqp-client', 'stompit', 'zeromq'],
  ...['grpc', 'thrift', '@connectrpc/connect', 'moleculer', 'aws-sdk', 'uWebSockets.js'],
];

/** Frameworks and routers on `node:http` whose requests get a span, but no route. */
export const UNROUTED = [
  ...['@adonisjs/http-server', '@loopback/rest', '@orpc/server', '@tinyhttp/app', 'elysia', 'h3', 'hapi'],
  ...['koa-route', 'koa-tree-router', 'polka', 'restana'],
];

/** Libraries whose own spans stand in for those of a driver under them. */
export const COVERED_BY: Record<string, string[] | undefined> = {
  mariadb: ['@prisma/adapter-mariadb'],
  'better-sqlite3': ['@prisma/adapter-better-sqlite3', 'knex'],
  sqlite3: ['knex'],
  nats: ['@nestjs/microservices'],
  '@nats-io/nats-core': ['@nestjs/microservices'],
  mqtt: ['@nestjs/microservices'],
  libsql: ['@prisma/adapter-libsql'],
  '@neondatabase/serverless': ['@prisma/adapter-neon'],
};
