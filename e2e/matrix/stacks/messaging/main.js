import { once } from 'node:events';
import { createServer } from 'node:http';
import { ListQueuesCommand, SQSClient } from '@aws-sdk/client-sqs';
import { withSpan } from '@spanlab/telemetry';
import amqp from 'amqplib';
import 'nats';
import grpc from 'nice-grpc';
import OpenAI from 'openai';
import { Server } from 'socket.io';
import { io } from 'socket.io-client';
import winston from 'winston';

const broker = await amqp.connect(process.env.AMQP_URL);
const channel = await broker.createChannel();
const { queue } = await channel.assertQueue('', { exclusive: true });
const consumed = Promise.withResolvers();
await channel.consume(queue, (message) => withSpan('deliver', () => consumed.resolve(channel.ack(message))));
withSpan('amqplib', () => channel.sendToQueue(queue, Buffer.from('order')));
await consumed.promise;
await broker.close();

const REPLY = JSON.stringify({
  model: 'small',
  choices: [],
  usage: { prompt_tokens: 3, completion_tokens: 5 },
});
const server = createServer((_request, response) =>
  response.setHeader('content-type', 'application/json').end(REPLY),
);
await once(server.listen(0, '127.0.0.1'), 'listening');
const url = `http://127.0.0.1:${server.address().port}`;

const credentials = { accessKeyId: 'local', secretAccessKey: 'local' };
const sqs = new SQSClient({ endpoint: url, region: 'eu-west-1', credentials, defaultsMode: 'standard' });
await withSpan('aws', () => sqs.send(new ListQueuesCommand({})));
sqs.destroy();

const openai = new OpenAI({ baseURL: url, apiKey: 'local' });
await withSpan('openai', () =>
  openai.chat.completions.create({ model: 'small', messages: [] }).then(() => {}),
);

const sockets = new Server(server);
sockets.on('connection', (socket) => {
  socket.on('bid', (reply) => withSpan('price', () => reply()));
});
const socket = io(url, { transports: ['websocket'] });
await socket.emitWithAck('bid');
socket.close();
await sockets.close();

const same = (bytes) => bytes;
const codecs = {
  requestSerialize: same,
  requestDeserialize: same,
  responseSerialize: same,
  responseDeserialize: same,
};
const Prices = {
  quote: { path: '/shop.Prices/Quote', requestStream: false, responseStream: false, options: {}, ...codecs },
};
const rpc = grpc.createServer();
rpc.add(Prices, { quote: async (bytes) => withSpan('quote', () => bytes) });
const line = grpc.createChannel(`127.0.0.1:${await rpc.listen('127.0.0.1:0')}`);
await withSpan('grpc', () => grpc.createClient(Prices, line).quote(Buffer.from('item')));
line.close();
await rpc.shutdown();

const logger = winston.createLogger({ transports: [new winston.transports.Console()] });
withSpan('winston', () => logger.info('paid'));
