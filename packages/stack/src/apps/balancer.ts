import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import { LOOPBACK } from '../processes/ports.js';

/**
 * Hands each TCP connection to the next replica that accepts it, much as Docker's DNS does. It reads nothing, so
 * WebSockets pass through and no request is ever sent twice. Returns the function that stops it.
 */
export async function startBalancer(
  host: string,
  port: number,
  replicas: readonly number[],
): Promise<() => Promise<void>> {
  const clients = new Set<Socket>();
  let turn = 0;

  function forward(client: Socket, [target, ...others]: readonly number[]): void {
    if (target === undefined || client.destroyed) return void client.destroy();
    const upstream = connect({ host: LOOPBACK, port: target, noDelay: true, allowHalfOpen: true });
    const tryNext = (): void => forward(client, others);
    upstream.once('error', tryNext).once('connect', () => {
      upstream.off('error', tryNext).on('error', () => client.destroy());
      if (client.destroyed) return void upstream.destroy();
      client.on('close', () => upstream.destroy());
      client.pipe(upstream).pipe(client);
    });
  }

  const server = createServer({ noDelay: true, allowHalfOpen: true }, (client) => {
    clients.add(client);
    client.on('error', () => client.destroy()).on('close', () => clients.delete(client));
    const first = turn++ % replicas.length;
    forward(client, [...replicas.slice(first), ...replicas.slice(0, first)]);
  });
  await once(server.listen(port, host), 'listening');

  return async () => {
    for (const client of clients) client.destroy();
    await once(server.close(), 'close');
  };
}
