import type { Lab, LabResult } from '@spanlab/labs';
import { expect, test } from 'vitest';
import { RunQueue } from './queue.js';

const lab = (id: string, switches: Lab['switches'] = 'request') => ({ id, switches }) as Lab;

/** A queue whose runs end when the test says so. */
function heldQueue() {
  const running = new Map<string, PromiseWithResolvers<LabResult>>();
  const queue = new RunQueue(({ id }, { signal, onProgress }) => {
    const run = Promise.withResolvers<LabResult>();
    running.set(id, run);
    signal.addEventListener('abort', () => run.reject(signal.reason));
    onProgress(`Running ${id}`);
    return run.promise;
  });
  const finish = (id: string) => running.get(id)!.resolve({ id } as LabResult);
  return { queue, running, finish };
}

test('runs wait their turn, and their place moves up', async () => {
  const { queue, finish } = heldQueue();
  const ids = ['a', 'b', 'c'].map((id) => queue.add(lab(id)));
  const line = () => ids.map((id) => `${queue.get(id)!.state} ${queue.get(id)!.place}`);
  expect(line()).toEqual(['running 0', 'queued 1', 'queued 2']);
  expect(queue.get(ids[0]!)!.progress).toBe('Running a');

  finish('a');

  await expect.poll(line).toEqual(['done 0', 'running 0', 'queued 1']);
  expect(queue.get(ids[0]!)!.result).toEqual({ id: 'a' });
});

test('a whole room that asks for one lab adds a single waiting run', () => {
  const { queue } = heldQueue();
  const ids = Array.from({ length: 1000 }, () => queue.add(lab('a')));
  expect(new Set(ids).size).toBe(2);
});

test('a check does not share a waiting run, and a room shares one waiting check', () => {
  const { queue } = heldQueue();
  queue.add(lab('busy'));
  const run = queue.add(lab('a'));
  const checks = new Set(Array.from({ length: 100 }, () => queue.add(lab('a'), 'check')));
  expect(checks.size).toBe(1);
  expect(checks).not.toContain(run);
});

test('a request lab does not wait behind a lab that starts processes', () => {
  const { queue } = heldQueue();
  queue.add(lab('heavy', 'process'));
  expect(queue.get(queue.add(lab('heavier', 'process')))).toMatchObject({ state: 'queued', place: 1 });
  expect(queue.get(queue.add(lab('light')))).toMatchObject({ state: 'running' });
});

test('a run that fails says why, and the next one starts', async () => {
  const { queue, running } = heldQueue();
  const [first, second] = ['a', 'b'].map((id) => queue.add(lab(id)));
  running.get('a')!.reject(new Error('The gateway is away.'));
  await expect.poll(() => queue.get(second!)!.state).toBe('running');
  expect(queue.get(first!)).toMatchObject({ state: 'failed', error: 'The gateway is away.' });
});

test('only the latest finished runs are kept', async () => {
  const queue = new RunQueue(async ({ id }) => ({ id }) as LabResult);
  const ids = Array.from({ length: 40 }, (_, index) => queue.add(lab(`lab-${index}`)));
  await expect.poll(() => queue.get(ids.at(-1)!)?.state).toBe('done');
  expect(ids.filter((id) => queue.get(id))).toEqual(ids.slice(10));
});

test('closing fails the running and the waiting, and starts nothing more', async () => {
  const { queue, running } = heldQueue();
  const ids = ['a', 'b'].map((id) => queue.add(lab(id)));
  await queue.close();
  expect(ids.map((id) => queue.get(id)!.state)).toEqual(['failed', 'failed']);
  expect([...running.keys()]).toEqual(['a']);
});
