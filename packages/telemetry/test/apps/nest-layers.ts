// A Nest app whose controllers and chosen providers are traced by the module, with no decorator of ours.
import {
  Controller,
  Get,
  Inject,
  Injectable,
  Logger,
  Module,
  NotFoundException,
  Param,
  UseGuards,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { TelemetryModule } from '@spanlab/telemetry/nest';

class Refuse {
  canActivate(): boolean {
    return false;
  }
}

@Injectable()
class Prices {
  async of(id: string): Promise<number> {
    if (id === 'missing') throw new NotFoundException();
    if (id === 'broken') throw new RangeError('no price');
    return this.round(2.5);
  }

  round(price: number): number {
    return Math.round(price);
  }
}

@Controller('items')
class Items {
  constructor(@Inject(Prices) private readonly prices: Prices) {}

  @Get(':id')
  read(@Param('id') id: string): Promise<number> {
    new Logger('Items').log({ password: 'hush', id });
    return this.prices.of(id);
  }

  @Get(':id/secret')
  @UseGuards(Refuse)
  secret(): void {}
}

@Module({
  imports: [
    TelemetryModule.forRoot({
      traceControllers: true,
      traceProviders: (_type, method) => method !== 'round',
    }),
  ],
  controllers: [Items],
  providers: [Prices],
})
class Shop {}

void NestFactory.create(Shop).then(async (app) => {
  await app.listen(0, '127.0.0.1');
  console.log(`port ${app.getHttpServer().address().port}`);
});
