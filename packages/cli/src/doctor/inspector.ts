// The thread behind `doctor --listen` and `doctor --`. It posts its URL once it listens.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { pipeline } from 'node:stream';
import { parentPort } from 'node:worker_threads';
import { readSettings, startReceiver } from '@spanlab/receiver';

const [HTTP_PORT, GRPC_PORT] = [4318, 4317];

const settings = readSettings(process.env);
const { url } = await startReceiver(settings, { grpc: true });
// Where a gRPC exporter looks when it is told nothing. If that port is taken, the other serves it too.
if (settings.port === HTTP_PORT) {
  const relay = createServer((socket) =>
    pipeline(socket, connect(HTTP_PORT, settings.host), socket, () => undefined),
  );
  await once(relay.listen(GRPC_PORT, settings.host), 'listening').catch(() => undefined);
}
parentPort?.postMessage(url);
