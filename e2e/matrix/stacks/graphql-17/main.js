import { createServer } from 'node:http';
import { withSpan } from '@spanlab/telemetry';
import { graphql, GraphQLError } from 'graphql';
import { createSchema, createYoga } from 'graphql-yoga';

const schema = createSchema({
  typeDefs: 'type Query { price(id: Int): Int, stock: Int, secret: Int }',
  resolvers: {
    Query: {
      price: async () => withSpan('look up', async () => 250),
      stock() {
        throw new RangeError('no stock');
      },
      secret() {
        throw new GraphQLError('not yours', { extensions: { code: 'FORBIDDEN' } });
      },
    },
  },
});
const yoga = createYoga({ schema, graphqlEndpoint: '/yoga', logging: false });

const server = createServer(async (request, response) => {
  const { pathname, searchParams } = new URL(request.url, 'http://localhost');
  if (pathname === '/yoga') return yoga(request, response);
  const pending = graphql({
    schema,
    source: searchParams.get('query'),
    operationName: searchParams.get('operationName') ?? undefined,
  });
  withSpan('meanwhile', () => {});
  response.end(JSON.stringify(await pending));
});
server.listen(0, '127.0.0.1', () => console.log(`port ${server.address().port}`));
