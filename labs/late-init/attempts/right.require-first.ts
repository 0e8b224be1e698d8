import { createRequire } from 'node:module';
import { startStockSdk } from './sdk.js';

startStockSdk();

// The SDK patches what is required, and a later import gets the same, patched module.
createRequire(import.meta.url)('express');

const { startApp } = await import('./app.js');
await startApp();
