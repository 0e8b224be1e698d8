import { holds, type PromiseContext, type Verdict } from '@spanlab/labs/kit';
import { outcomeOf } from './outcome.js';
import { pagesIn } from './promtool.js';
import { HELD_BACK, PATIENCE_MINUTES } from './stories.js';

export async function* promises(context: PromiseContext): AsyncIterable<Verdict> {
  const pages = await pagesIn(context, HELD_BACK);
  for (const [index, story] of HELD_BACK.entries()) {
    const { isRight, outcome } = outcomeOf(story, pages[index] ?? []);
    const expected = story.isOutage
      ? `Pages within ${PATIENCE_MINUTES} minutes, and stops as soon after the end`
      : 'Pages nobody';
    yield holds(story.says, isRight, expected, outcome);
  }
}
