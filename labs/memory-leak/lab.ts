import { hash } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import {
  ask,
  finalEvidence,
  formatNumber,
  type LabDefinition,
  PATIENT_LOAD,
  scratchMongo,
} from '@spanlab/labs/kit';
import { FRESH_MS, pathOfPage, startCopy } from './copy.js';
import { incident } from './incident.js';
import { promises } from './promises.js';

const STAGES = 4;
/** A cache of 500 pages has been full for a stage, and the code is compiled, after this many of the stages. */
const SETTLED = 2;
const MOST_BYTES = 4000;

export const lab: LabDefinition<'kept' | 'heap' | 'requests' | 'errors'> = {
  position: 18,
  kind: 'production',
  app: 'leaderboard',
  standsFor: 'apps/leaderboard/src/ranking/read-page.ts',
  switches: 'process',
  needs: ['leaderboard'],
  measures: {
    kept: { label: 'Heap kept for each request', unit: 'bytes', better: 'lower' },
    heap: { label: 'Heap at the end, after collection', unit: 'bytes', better: 'lower' },
    requests: { label: 'Requests' },
    errors: { label: 'Failed requests', better: 'lower' },
  },
  broken: { rules: [], expect: { 'The heap grows with each request': ({ kept }) => kept > 2 * MOST_BYTES } },
  fixed: {
    expect: {
      'The heap stops growing': ({ kept }) => kept < MOST_BYTES,
      'No request fails': ({ errors }) => errors === 0,
    },
  },
  benchmark: {
    method:
      'A temporary instance of the leaderboard is asked for different pages of 100 to 149 rows, in four stages. The heap ' +
      'is read after a full collection. What each request keeps is the growth over the last two stages.',
  },
  incident,
  promises,

  async observe(context) {
    const size = context.size({
      lab: { requests: 2000, connections: 10 },
      bench: { requests: 8000, connections: 10 },
    });
    const requests = Math.max(500, Math.min(Math.floor(size.requests / STAGES), 3000));
    const { copy, inspector } = await startCopy(context, await scratchMongo(context));
    const heap = async (): Promise<number> =>
      Number((await ask(context, copy, '/health/heap')).answer.body.bytes);

    const heaps = [await heap()];
    const digests: string[] = [];
    let errors = 0;
    for (let stage = 1; stage <= STAGES; stage++) {
      const first = (stage - 1) * requests;
      const load = await context.load({
        url: copy.url,
        ...size,
        requests,
        ...PATIENT_LOAD,
        request: (index) => ({ path: pathOfPage(first + index) }),
        accept(status, body, index) {
          digests[first + index] = hash('sha1', body);
          return status === 200;
        },
      });
      errors += load.errors;
      // A fix may let go of a page when it is no longer fresh.
      if (stage === SETTLED || stage === STAGES) await pause(FRESH_MS * 1.1);
      heaps.push(await heap());
    }

    const [settled = 0, last = 0] = [heaps[SETTLED], heaps[STAGES]];
    const kept = Math.max(0, Math.round((last - settled) / ((STAGES - SETTLED) * requests)));
    return {
      measures: { kept, heap: last, requests: STAGES * requests, errors },
      evidence: await finalEvidence(copy, inspector),
      exhibit: {
        kind: 'bars',
        title: 'Heap gained since the start, after a full collection',
        bars: heaps.slice(1).map((bytes, stage) => {
          const value = Math.max(0, bytes - (heaps[0] ?? 0)) / 1e6;
          return {
            label: `${formatNumber((stage + 1) * requests)} requests`,
            value,
            text: `${value.toFixed(1)} MB`,
          };
        }),
      },
      answer: { digestOfEveryPage: hash('sha1', digests.join()) },
    };
  },
};
