// A Nest app that knows nothing of telemetry.
import {
  Controller,
  ForbiddenException,
  Get,
  Module,
  NotFoundException,
  Param,
  Post,
  Res,
  UseGuards,
  type MiddlewareConsumer,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';

class Refuse {
  canActivate(): boolean {
    throw new ForbiddenException();
  }
}

@Controller('items')
class Items {
  @Get(':id')
  async read(@Param('id') id: string) {
    if (id === 'missing') throw new NotFoundException();
    if (id === 'broken') throw new TypeError('no price', { cause: new Error('no row') });
    return { id };
  }

  @Get(':id/secret')
  @UseGuards(Refuse)
  secret() {}

  @Post(':id/explicit')
  explicit(@Res() response: any) {
    response.status(500).end();
  }
}

@Module({ controllers: [Items] })
class Shop {
  configure(consumer: MiddlewareConsumer) {
    consumer.apply((_request: unknown, _response: unknown, next: () => void) => next()).forRoutes('{*all}');
  }
}

void NestFactory.create(Shop, { logger: false }).then(async (app) => {
  await app.setGlobalPrefix('api').enableShutdownHooks().listen(0, '127.0.0.1');
  console.log(`port ${app.getHttpServer().address().port}`);
});
