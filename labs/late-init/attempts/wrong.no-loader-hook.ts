// Fails: Every server span names its route
// The order is right now, but the SDK does not see an import of Express.
import { startStockSdk } from './sdk.js';

startStockSdk();

const { startApp } = await import('./app.js');
await startApp();
