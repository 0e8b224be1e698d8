import { setFlagsFromString } from 'node:v8';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';

// Decoding batches makes V8 double its heap in steps, for minutes on end, to several times what is live. A heap's
// sizes are fixed when it is made, so the server runs in a thread that is made after these are set.
const HEAP_FLAGS = ['--min-semi-space-size=16', '--max-semi-space-size=16', '--heap-growing-percent=30'];

if (isMainThread) {
  for (const flag of HEAP_FLAGS) setFlagsFromString(flag);
  // This same file, under whatever name a bundler gave it.
  const thread = new Worker(process.argv[1] as string);
  thread.once('exit', (code) => (process.exitCode = code));
  for (const signal of ['SIGTERM', 'SIGINT']) process.once(signal, () => thread.postMessage('stop'));
} else {
  serve().catch((error: NodeJS.ErrnoException) => {
    const advice = error.code === 'EADDRINUSE' ? '. Stop what holds the port, or set PORT to another.' : '';
    console.error(`The inspector cannot start. ${error.message}${advice}`);
    process.exitCode = 1;
  });
}

/** Serves until the main thread sends a message. Only this thread loads the server's code. */
async function serve(): Promise<void> {
  const { readSettings, startReceiver } = await import('@spanlab/receiver');
  const { url, close } = await startReceiver(readSettings(process.env));
  parentPort?.once('message', close);
  console.log(`inspector listening on ${url}`);
}
