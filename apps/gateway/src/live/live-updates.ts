import type { Server } from 'node:http';
import { Injectable, type BeforeApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { DELIVERY_CHANNEL } from '@spanlab/service';
import { counter, gauge } from '@spanlab/telemetry';
import { WebSocketServer, type WebSocket } from 'ws';
import { listen } from './listen.js';

// Clients have nothing to say, so a message beyond the size of a ping is refused.
const SERVER = { noServer: true, path: '/live', maxPayload: 128, closeTimeout: 2_000 };
const MOST_CLIENTS = 1_000;
const MOST_UNSENT_BYTES = 256 * 1024;
const PING_EVERY_MS = 30_000;
const GOING_AWAY = 1001;
const TRY_AGAIN_LATER = 1013;

const connections = gauge('live.connections', { description: 'Open WebSockets', unit: '{connection}' });
const messages = counter('live.messages', { description: 'Updates sent to WebSockets', unit: '{message}' });

/** Sends each delivery to every client of /live. The news comes through PostgreSQL, so it reaches every replica. */
@Injectable()
export class LiveUpdates implements OnModuleInit, BeforeApplicationShutdown {
  private readonly sockets = new WebSocketServer(SERVER);
  private readonly unanswered = new WeakSet<WebSocket>();
  private readonly pinger = setInterval(() => this.dropSilentClients(), PING_EVERY_MS).unref();
  private stopListening?: () => Promise<void>;

  async onModuleInit(): Promise<void> {
    messages.add(0);
    connections.observe((report) => report(this.sockets.clients.size));
    this.stopListening = await listen(DELIVERY_CHANNEL, (news) => this.broadcast(news));
  }

  serveOn(server: Server): void {
    server.on('upgrade', (request, socket, head) => {
      this.sockets.handleUpgrade(request, socket, head, (client) => {
        client.on('error', () => client.terminate());
        client.on('pong', () => this.unanswered.delete(client));
        if (this.sockets.clients.size > MOST_CLIENTS)
          client.close(TRY_AGAIN_LATER, `At most ${MOST_CLIENTS} clients`);
      });
    });
  }

  async beforeApplicationShutdown(): Promise<void> {
    clearInterval(this.pinger);
    this.sockets.close();
    for (const client of this.sockets.clients) client.close(GOING_AWAY, 'This replica is stopping');
    await this.stopListening?.();
  }

  private broadcast(news: string): void {
    for (const client of this.sockets.clients) {
      if (client.bufferedAmount > MOST_UNSENT_BYTES) client.terminate();
      if (client.readyState !== client.OPEN) continue;
      client.send(news);
      messages.add(1);
    }
  }

  private dropSilentClients(): void {
    for (const client of this.sockets.clients) {
      if (this.unanswered.has(client)) client.terminate();
      else client.ping();
      this.unanswered.add(client);
    }
  }
}
