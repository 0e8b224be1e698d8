import {
  Catch,
  Controller,
  ForbiddenException,
  Get,
  HttpException,
  Logger,
  Module,
  Param,
  Post,
  Res,
  Scope,
  ServiceUnavailableException,
  UnauthorizedException,
  UseGuards,
  Version,
  VersioningType,
} from '@nestjs/common';
import { throwError } from 'rxjs';
import { ADAPTER, createApp, listen, query } from './boot.js';

class Refuse {
  canActivate() {
    throw new UnauthorizedException();
  }
}

@Controller('orgs/:org')
class Orgs {
  @Get('repos/:repo')
  repo() {}

  @Get('private/:id')
  @UseGuards(Refuse)
  secret() {}

  @Get('broken/:id')
  async broken() {
    await Promise.resolve();
    throw new RangeError('no stock');
  }
}

@Controller()
class Shop {
  @Get('items/:id')
  item() {
    new Logger('Shop').log('reading item');
  }

  @Get('items/:sku')
  @Version('2')
  newerItem() {}

  @Post('items/:id')
  update() {}

  @Get('refused/:id')
  refused() {
    throw new ForbiddenException();
  }

  @Get('closed/:id')
  closed() {
    throw new ServiceUnavailableException('closed today');
  }

  @Get('stream/:id')
  stream() {
    return throwError(() => new RangeError('no stream'));
  }

  @Get('late/:id')
  late(@Res() response: any) {
    (response.raw ?? response).write('a');
    throw new RangeError('too late');
  }

  @Get('query/:n')
  async query(@Param('n') n: string) {
    await query(n);
  }

  @Get('walled/:id')
  walled() {}
}

@Controller({ path: 'scoped', scope: Scope.REQUEST })
class Scoped {
  constructor() {
    throw new RangeError('no tenant');
  }

  @Get(':id')
  read() {}
}

/** Answers by itself, and tells nobody of the error. */
@Catch()
class Silent {
  catch(error: unknown, host: any) {
    const response = host.switchToHttp().getResponse();
    const raw = response.raw ?? response;
    if (!raw.headersSent) raw.writeHead(error instanceof HttpException ? error.getStatus() : 500);
    raw.end();
  }
}

function wall(request: any, response: any, next: () => void) {
  if (request.headers['x-wall'] === 'throw') throw new RangeError('no wall');
  if (request.headers['x-wall'] === 'reply') response.writeHead(429).end();
  else next();
}

@Module({ controllers: [Orgs, Shop, Scoped] })
class Root {
  configure(consumer: any) {
    consumer.apply(wall).forRoutes(process.env.EVERY_PATH);
  }
}

void createApp(Root).then((app) => {
  app.setGlobalPrefix('api').enableVersioning({ type: VersioningType.URI, defaultVersion: '1' });
  // Nest's own filter cannot end a Fastify response that was begun on the raw object.
  if (process.env.FILTER || ADAPTER === 'fastify') app.useGlobalFilters(new Silent());
  return listen(app);
});
