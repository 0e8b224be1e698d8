import { readFile } from 'node:fs/promises';
import { startStack, type StackInfo } from '@spanlab/stack';
import type { TestProject } from 'vitest/node';

declare module 'vitest' {
  interface ProvidedContext {
    stack: StackInfo;
  }
}

/** One private stack for all of the `e2e` project. SPANLAB_TEST_STACK names the stack.json of one to use instead. */
export default async function setup(project: TestProject): Promise<(() => Promise<void>) | undefined> {
  const record = process.env.SPANLAB_TEST_STACK;
  if (record) {
    project.provide('stack', JSON.parse(await readFile(record, 'utf8')));
    return undefined;
  }
  const stack = await startStack({ freePorts: true });
  project.provide('stack', stack.info);
  return stack.stop;
}
