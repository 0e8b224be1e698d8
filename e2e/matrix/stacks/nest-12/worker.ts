// A microservice with no HTTP server, which starts telemetry in its first import and not by the preload.
import '@spanlab/telemetry/register';
import { Controller, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { MessagePattern, Transport } from '@nestjs/microservices';
import { query } from './boot.js';

@Controller()
class Stock {
  @MessagePattern('count')
  async count(n: number) {
    await query(n);
    return n;
  }
}

@Module({ controllers: [Stock] })
class Root {}

const options = { host: '127.0.0.1', port: Number(process.env.TCP_PORT) };
void NestFactory.createMicroservice(Root, { transport: Transport.TCP, options }).then(async (app) => {
  await app.listen();
  console.log(`port ${options.port}`);
});
