// A Nest app that uses every part of the /nest entry. It is also compiled against the packed tarball.
import {
  Controller,
  Get,
  Inject,
  Injectable,
  Logger,
  Module,
  Param,
  Query,
  SetMetadata,
  UseGuards,
  type ExecutionContext,
} from '@nestjs/common';
import { NestFactory, Reflector } from '@nestjs/core';
import {
  Counted,
  CountInstances,
  Timed,
  Traced,
  type Counter,
  type Histogram,
  type Span,
} from '@spanlab/telemetry';
import {
  Baggage,
  CurrentSpan,
  InjectMetric,
  MetricService,
  TelemetryLogger,
  TelemetryModule,
  TraceService,
  WithHistogram,
} from '@spanlab/telemetry/nest';

class RoleGuard {
  canActivate(context: ExecutionContext): boolean {
    return !new Reflector().get('role', context.getHandler());
  }
}

@Injectable()
class Prices {
  constructor(@InjectMetric('prices.read') private readonly reads: Counter) {}

  onModuleInit(): void {}

  async of(id: string): Promise<number> {
    this.reads.add();
    if (id === 'broken') throw new RangeError('no price');
    return 250;
  }
}

@CountInstances()
@Controller()
@UseGuards(RoleGuard)
class Items {
  constructor(
    @Inject(Prices) private readonly prices: Prices,
    @Inject(TraceService) private readonly traces: TraceService,
    @Inject(MetricService) private readonly metrics: MetricService,
  ) {}

  @Get('items/:id')
  @Traced({ attributes: (id: string) => ({ item: { id } }) })
  @Timed()
  async read(
    @Param('id') id: string,
    @Query('plan') plan: string,
    @CurrentSpan() span: Span,
    @Baggage('tenant') tenant: string,
    @WithHistogram('items.price', { buckets: [100, 1000] }) prices: Histogram,
  ): Promise<object> {
    span.setAttribute('tenant', tenant);
    this.traces.labelRequest({ plan });
    this.metrics.counter('prices.read').add(10);
    new Logger('Items').log('reading');
    const cents = await this.prices.of(id);
    prices.record(cents);
    return { cents };
  }

  @Traced()
  @Counted()
  @SetMetadata('role', 'admin')
  @Get('above')
  above(): void {}

  @Get('below')
  @SetMetadata('role', 'admin')
  @Traced()
  below(): void {}
}

@Traced()
@Controller('whole')
@UseGuards(RoleGuard)
@CountInstances()
class Whole {
  @Get('open')
  open(): void {}

  @Get('closed')
  @SetMetadata('role', 'admin')
  closed(): void {}
}

@Module({ providers: [{ provide: 'SECRET_KEY', useValue: 'tenant' }], exports: ['SECRET_KEY'] })
class Settings {}

@Module({
  imports: [
    TelemetryModule.forRootAsync({
      imports: [Settings],
      inject: ['SECRET_KEY'],
      useFactory: async (key: string) => ({ traceProviders: true, redaction: { keys: [key] } }),
      metrics: { 'prices.read': { type: 'counter' } },
    }),
  ],
  controllers: [Items, Whole],
  providers: [Prices],
})
class Shop {}

void NestFactory.create(Shop, { logger: new TelemetryLogger() }).then(async (app) => {
  await app.enableShutdownHooks().listen(0, '127.0.0.1');
  console.log(`port ${app.getHttpServer().address().port}`);
});
