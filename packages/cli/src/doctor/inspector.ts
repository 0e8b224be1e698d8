// The thread behind `doctor --listen`. It posts its URL once it listens.
import { parentPort } from 'node:worker_threads';
import { readSettings, startReceiver } from '@spanlab/receiver';

const { url } = await startReceiver(readSettings(process.env));
parentPort?.postMessage(url);
