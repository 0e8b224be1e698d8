import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { checkLab, loadCatalogue, type Observation, runLab, sweepScratchDatabases } from '@spanlab/labs';
import { IncidentDesk } from './incident/desk.js';
import { presenterKey } from './incident/permission.js';
import { incidentRoutes } from './incident/routes.js';
import { RunQueue } from './queue.js';
import { createApp } from './routes.js';
import { readSettings } from './settings.js';

async function serve(): Promise<void> {
  const { host, port, stack } = readSettings(process.env);
  const references = new Map<string, Observation>();
  const queue = new RunQueue((lab, options, task) =>
    task === 'check' ? checkLab(lab, { stack, references, ...options }) : runLab(lab, { stack, ...options }),
  );
  const labs = await loadCatalogue();
  const desk = new IncidentDesk(labs, stack);
  const incident = incidentRoutes(desk, presenterKey(process.env, stack.labKey));
  const server = createServer(createApp(labs, queue, incident)).listen(port, host);
  await once(server, 'listening');
  console.log(`workshop listening on http://${host}:${(server.address() as AddressInfo).port}`);

  for (const signal of ['SIGTERM', 'SIGINT']) {
    process.once(signal, async () => {
      server.close();
      await Promise.all([queue.close(), desk.close()]);
      server.closeAllConnections();
    });
  }
  await sweepScratchDatabases(stack);
}

await serve().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
