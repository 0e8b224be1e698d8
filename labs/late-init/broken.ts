import { startStockSdk } from './sdk.js';

// Telemetry comes first, as its guide says.
startStockSdk();

import { startApp } from './app.js';

await startApp();
