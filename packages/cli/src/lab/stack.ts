import { readFile } from 'node:fs/promises';
import { appsNeeded, type LabStack } from '@spanlab/labs';
import { answers, findRunningStack, startStack } from '@spanlab/stack';
import type { LabRequest } from './request.js';

/** Lends `work` the running stack. If none runs, it starts a private one and stops it afterwards. */
export async function withStack<T>(
  { labs, stackFile }: LabRequest,
  signal: AbortSignal,
  work: (stack: LabStack) => Promise<T>,
): Promise<T> {
  const apps = appsNeeded(labs);
  const running = stackFile === undefined ? await findRunningStack() : await readRecord(stackFile);
  if (running) {
    for (const app of apps) {
      if (await answers(`${running.urls[app]}/health/live`)) continue;
      throw new Error(`The stack's ${app} does not answer at ${running.urls[app]}. Start the stack again.`);
    }
    return work(running);
  }

  console.error(
    'No stack is running, so this run starts its own. With "npm start" running, labs begin at once.',
  );
  const stack = await startStack({
    freePorts: true,
    apps,
    signal,
    onProgress: (line) => console.error(line),
  });
  try {
    return await work(stack.info);
  } finally {
    await stack.stop();
  }
}

async function readRecord(file: string): Promise<LabStack> {
  const record = await readFile(file, 'utf8')
    .then((text) => JSON.parse(text) as Partial<LabStack> | null)
    .catch(() => undefined);
  if (record?.urls?.inspector && record.labKey) return record as LabStack;
  throw new Error(`${file} is not the record of a stack. "npm start" writes one to .spanlab/stack.json.`);
}
