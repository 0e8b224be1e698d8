import type { IncidentDefinition } from '@spanlab/labs/kit';

export const incident: IncidentDefinition = {
  complaint: 'The ranking works for some minutes, and then it is gone for a few seconds. Again and again.',
  cause: 'Something is kept for each request, and never let go',
  firstSeenIn: 'metrics',
  way: [
    {
      path: '/metrics?metric=v8js.memory.heap.used',
      says: 'Three heaps rise and fall around a level. That of the leaderboard climbs, even at its low points.',
    },
    {
      path: '/logs?service=leaderboard',
      says: 'Once the heap reaches its limit, the process ends without a word, and its start-up lines appear again.',
    },
  ],
  heapMb: 144,
  // A site that copies the ranking, a different slice each time.
  habits: [
    {
      everyMs: 70,
      act: ({ call }, turn) =>
        call({ path: `/world/leaderboard?limit=${400 + (turn % 100)}&offset=${Math.floor(turn / 100)}` }),
    },
  ],
};
