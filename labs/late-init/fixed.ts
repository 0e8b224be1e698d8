import { register } from 'node:module';
import { startStockSdk } from './sdk.js';

// Without this hook the SDK sees only what is loaded with require().
register('@opentelemetry/instrumentation/hook.mjs', import.meta.url, { data: { include: ['express'] } });

// Telemetry comes first, as its guide says.
startStockSdk();

// Static imports run before every other line, wherever they stand. This one waits, as with `node --import`.
const { startApp } = await import('./app.js');

await startApp();
