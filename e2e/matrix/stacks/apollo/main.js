import { ApolloServer } from '@apollo/server';
import { expressMiddleware } from '@as-integrations/express5';
import express from 'express';
import pg from 'pg';
import pino from 'pino';

const log = pino();
const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 2 });

const apollo = new ApolloServer({
  typeDefs: 'type Query { item: Int, count(n: Int!): Int, broken: Int }',
  resolvers: {
    Query: {
      item: () => log.info('reading item'),
      count: async (_parent, { n }) => (await pool.query(`SELECT pg_sleep(0.01) AS request_${n}`)).rowCount,
      broken: () => Promise.reject(new RangeError('no stock')),
    },
  },
  csrfPrevention: false,
  stopOnTerminationSignals: false,
});
await apollo.start();

async function context({ req }) {
  if (req.headers['x-session'] === 'broken') throw new RangeError('no session store');
  return {};
}

const app = express().use(
  '/:tenant/graphql',
  express.json(),
  withBody,
  expressMiddleware(apollo, { context }),
);

function withBody(request, _response, next) {
  request.body ??= {};
  next();
}

const server = app.listen(0, '127.0.0.1', () => console.log(`port ${server.address().port}`));
