import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { checkLab, loadCatalogue, type Observation, runLab } from '@spanlab/labs';
import { RunQueue } from './queue.js';
import { createApp } from './routes.js';
import { readSettings } from './settings.js';

async function serve(): Promise<void> {
  const { host, port, stack } = readSettings(process.env);
  const references = new Map<string, Observation>();
  const queue = new RunQueue((lab, options, task) =>
    task === 'check' ? checkLab(lab, { stack, references, ...options }) : runLab(lab, { stack, ...options }),
  );
  const server = createServer(createApp(await loadCatalogue(), queue)).listen(port, host);
  await once(server, 'listening');
  console.log(`workshop listening on http://${host}:${(server.address() as AddressInfo).port}`);

  for (const signal of ['SIGTERM', 'SIGINT']) {
    process.once(signal, async () => {
      server.close();
      await queue.close();
      server.closeAllConnections();
    });
  }
}

await serve().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
