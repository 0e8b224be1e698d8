// A hybrid app that sends messages to itself over each transport.
import { ConsoleLogger, Controller, Get, Logger, Module, Param, Scope, UseGuards } from '@nestjs/common';
import {
  ClientProxyFactory,
  Ctx,
  EventPattern,
  GrpcMethod,
  MessagePattern,
  Payload,
  RpcException,
  Transport,
} from '@nestjs/microservices';
import { catchError, concatMap, from, lastValueFrom, map, mergeAll, of, Subject, toArray } from 'rxjs';
import { createApp, listen, query } from './boot.js';

const { TCP_PORT, GRPC_PORT, REDIS_URL, AMQP_URL } = process.env;
const host = '127.0.0.1';
const transports: Record<string, any> = {
  tcp: { transport: Transport.TCP, options: { host, port: Number(TCP_PORT) } },
  redis: { transport: Transport.REDIS, options: { host, port: Number(new URL(REDIS_URL!).port) } },
  rabbitmq: {
    transport: Transport.RMQ,
    options: { urls: [AMQP_URL], queue: `stock-${process.pid}`, queueOptions: { autoDelete: true } },
  },
  grpc: {
    transport: Transport.GRPC,
    options: { url: `${host}:${GRPC_PORT}`, package: 'shop', protoPath: 'stock.proto' },
  },
};
const clients: Record<string, any> = Object.fromEntries(
  Object.entries(transports).map(([name, options]) => [name, ClientProxyFactory.create(options)]),
);
clients.custom = ClientProxyFactory.create({
  transport: Transport.TCP,
  options: {
    ...transports.tcp.options,
    serializer: { serialize: (packet: any) => ({ ...packet, data: Object.keys(packet) }) },
  },
});

class Refuse {
  canActivate() {
    return false;
  }
}

/** Made at the start, so its callback runs outside every request. */
const waiting: (() => void)[] = [];
setInterval(() => waiting.splice(0).forEach((go) => go()), 10);

@Controller()
class Stock {
  @MessagePattern({ cmd: 'count' })
  async count(@Payload() { n }: any) {
    new Logger('Stock').log('counting');
    await query(n);
    return n;
  }

  @MessagePattern('echo')
  echo(@Payload() data: unknown, @Ctx() context: any) {
    return { data, metadata: context.getMetadata?.() };
  }

  @MessagePattern('stream')
  stream() {
    // Both values leave together, as Nest 10 loses one that comes while it is sending another.
    return from([1, 2]).pipe(
      concatMap((n) => query(n).then(() => n)),
      toArray(),
      mergeAll(),
    );
  }

  @MessagePattern('broken')
  async broken() {
    throw new RangeError('no stock');
  }

  @MessagePattern('broken-stream')
  brokenStream() {
    const updates = new Subject();
    waiting.push(() => updates.error(new RpcException('no updates')));
    return updates;
  }

  @MessagePattern('guarded')
  @UseGuards(Refuse)
  guarded() {}

  @EventPattern('sold')
  async sold() {
    await query(1);
  }

  @EventPattern('lost')
  lost() {
    throw new RangeError('no parcel');
  }

  @GrpcMethod('Stock', 'Count')
  async countOverGrpc({ n }: any) {
    if (n === 0) throw new RangeError('no stock');
    await query(n);
    return { n };
  }
}

@Controller({ scope: Scope.REQUEST })
class Ledger {
  @EventPattern('sold')
  async sold() {
    await query(2);
  }
}

const outcome = (replies: any) =>
  lastValueFrom(
    replies.pipe(
      toArray(),
      catchError(({ message }: any) => of({ message })),
    ),
  );

@Controller()
class Front {
  @Get('grpc/:n')
  grpc(@Param('n') n: string) {
    return outcome(clients.grpc.getService('Stock').count({ n }));
  }

  /** The second query starts in the callback of the reply. */
  @Get(':via/count/:n')
  count(@Param() { via, n }: any) {
    const replies = clients[via].send({ cmd: 'count' }, { n });
    return outcome(
      replies.pipe(
        concatMap(query),
        map(() => n),
      ),
    );
  }

  @Get(':via/send/:pattern')
  send(@Param() { via, pattern }: any) {
    return outcome(clients[via].send(pattern, { sku: 7 }));
  }

  @Get(':via/emit/:pattern')
  emit(@Param() { via, pattern }: any) {
    clients[via].emit(pattern, { sku: 7 });
  }
}

@Module({ controllers: [Stock, Ledger, Front] })
class Root {}

const logger = process.env.JSON_LOGS ? new ConsoleLogger({ json: true }) : undefined;
void createApp(Root, logger).then(async (app) => {
  for (const options of Object.values(transports)) app.connectMicroservice(options);
  await app.startAllMicroservices();
  await listen(app);
});
