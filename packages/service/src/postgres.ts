import pg from 'pg';

/**
 * A pg client that survives its server. pg emits `error` when a connection is lost, and a pool listens only
 * while the client is idle, so a loss at the wrong moment would end the process. The query in progress and
 * any later one still reject. Give it to a pool as its `Client` option.
 */
export class Client extends pg.Client {
  constructor(config?: string | pg.ClientConfig) {
    super(config);
    this.on('error', () => undefined);
  }
}
