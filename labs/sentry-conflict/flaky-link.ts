import { once } from 'node:events';
import { Agent, createServer, request as forward } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { type LabContext, newTrace } from '@spanlab/labs/kit';

export interface FlakyLink {
  url: string;
  /** The `traceparent` header that each username's call carried. Node joins repeated ones with a comma. */
  traceparents: Map<string, string | undefined>;
}

/**
 * Sits between web and the gateway, and resets the connection for the usernames that `drops` picks. That is
 * the outage which every side has to report. The rest goes on unsampled, to keep it out of the shared inspector.
 */
export async function startFlakyLink(
  context: LabContext,
  drops: (username: string) => boolean,
): Promise<FlakyLink> {
  const traceparents: FlakyLink['traceparents'] = new Map();
  const agent = new Agent({ keepAlive: true });

  const server = createServer(async (request, response) => {
    const body = await buffer(request).catch(() => Buffer.alloc(0));
    const username = /"username":"([^"]+)"/.exec(body.toString())?.[1];
    if (username) traceparents.set(username, request.headers.traceparent as string | undefined);
    if (!username || drops(username)) return void request.socket.resetAndDestroy();

    const headers = {
      'content-type': 'application/json',
      traceparent: newTrace().traceparent.replace(/01$/, '00'),
    };
    forward(`${context.stack.urls.gateway}/users`, { method: 'POST', headers, agent }, (answer) => {
      answer.pipe(response.writeHead(answer.statusCode ?? 502, { 'content-type': 'application/json' }));
    })
      .on('error', () => response.destroy())
      .end(body);
  });
  server.keepAliveTimeout = 0;
  context.defer(() => {
    server.close().closeAllConnections();
    agent.destroy();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, traceparents };
}
