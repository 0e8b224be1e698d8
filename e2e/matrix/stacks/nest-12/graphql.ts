import { ApolloDriver } from '@nestjs/apollo';
import { ForbiddenException, Module } from '@nestjs/common';
import { Args, GraphQLModule, Mutation, Query, ResolveField, Resolver } from '@nestjs/graphql';
import { createApp, listen, query } from './boot.js';

const typeDefs = `
  type Item { id: Int, name: String, price: Int }
  type Query { items(n: Int, search: String): [Item], secret: String }
  type Mutation { buy: Int }
`;

@Resolver('Item')
class Items {
  @Query()
  async items(@Args('n') n: number) {
    await query(n);
    return Array.from({ length: 20 }, (_, id) => ({ id }));
  }

  @ResolveField()
  name() {
    return 'hat';
  }

  @ResolveField()
  price() {
    throw new RangeError('no price');
  }

  @Query()
  secret() {
    throw new ForbiddenException();
  }

  @Mutation()
  async buy() {
    throw new RangeError('no stock');
  }
}

@Module({
  imports: [GraphQLModule.forRoot({ driver: ApolloDriver, typeDefs, playground: false })],
  providers: [Items],
})
class Root {}

void createApp(Root).then(listen);
