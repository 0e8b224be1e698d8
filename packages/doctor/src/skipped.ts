import type { Skipped } from './model.js';
import type { DiagnoseOptions } from './options.js';
import type { Examination } from './rules/rule.js';
import { counted } from './wording.js';

/** What the rules could not judge, so that "No findings" never stands for "did not look". */
export function skippedIn({ traces, requests }: Examination, { jobs }: DiagnoseOptions): Skipped[] {
  const count = traces.reduce((sum, trace) => sum + trace.requests.length, 0) - requests.length;
  if (jobs || count === 0) return [];
  return [
    {
      id: 'jobs',
      rules: ['n-plus-one', 'duplicate-call', 'serial-calls', 'pool-wait', 'slow-query', 'untraced-gap'],
      count,
      reason: `The speed of ${counted(count, 'job')} was not judged. Pass --jobs to judge it.`,
    },
  ];
}
