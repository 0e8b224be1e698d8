import type { LabDefinition } from '@spanlab/labs/kit';
import { outcomeOf } from './outcome.js';
import { promises } from './promises.js';
import { pagesIn } from './promtool.js';
import { failingAt, SHOWN, type Story } from './stories.js';

export const lab: LabDefinition<'right' | 'night' | 'day' | 'outage'> = {
  position: 4,
  kind: 'writing',
  app: 'gateway',
  switches: 'process',
  needs: [],
  programs: ['promtool'],
  measures: {
    right: { label: 'Scenarios handled correctly, of 3', better: 'higher' },
    night: { label: 'Minutes of paging for one error at night', better: 'lower' },
    day: { label: 'Minutes of paging on a busy day', better: 'lower' },
    outage: { label: 'Outages that paged and resolved on time, of 1', better: 'higher' },
  },
  broken: {
    rules: [],
    expect: {
      'One error at night pages someone': ({ night }) => night > 0,
      'An outage pages nobody': ({ outage }) => outage === 0,
    },
  },
  fixed: {
    expect: {
      [SHOWN.night.says]: ({ night }) => night === 0,
      [SHOWN.day.says]: ({ day }) => day === 0,
      [SHOWN.outage.says]: ({ outage }) => outage === 1,
    },
  },
  promises,

  async observe(context) {
    const stories: Story[] = [SHOWN.night, SHOWN.day, SHOWN.outage];
    const pages = await pagesIn(context, stories);
    const rows = stories.map((story, index) => {
      const paging = pages[index] ?? [];
      const minutes = paging.map((isPaging, minute) => ({
        failing: failingAt(story, minute),
        paging: isPaging,
      }));
      return { label: story.label, ...outcomeOf(story, paging), minutes };
    });
    const [night = 0, day = 0] = pages.map((paging) => paging.filter(Boolean).length);
    return {
      measures: {
        right: rows.filter(({ isRight }) => isRight).length,
        night,
        day,
        outage: Number(rows[2]?.isRight),
      },
      evidence: { spans: [] },
      exhibit: {
        kind: 'pages',
        title: 'When the rule pages in three scenarios, as tested by promtool',
        rows,
      },
      // A rule changes nothing that users get.
      answer: null,
    };
  },
};
