import { type LabContext, PATIENT_LOAD } from '@spanlab/labs/kit';
import { startCopy } from './copy.js';

const STAGES = 4;
const SERIES_LINE = /^partners_handler_duration\w*_count\b/gm;

/**
 * The series in a scrape, as the first requests are served. It has a copy of its own: the SDK's cap counts from one
 * scrape to the next, so these would change what the lab measures.
 */
export async function earlyGrowth(
  context: LabContext,
  ofRequests: number,
): Promise<{ requests: number; series: number }[]> {
  const { copy } = await startCopy(context);
  const requests = Math.min(Math.floor(ofRequests / (STAGES + 1)), 400);
  const growth = [];
  for (let sent = 0; sent < STAGES * requests; sent += requests) {
    await context.load({
      url: copy.url,
      requests,
      connections: requests,
      ...PATIENT_LOAD,
      request: (index) => ({ path: `/tags/${sent + index + 1}` }),
    });
    const scrape = await (await fetch(`${copy.url}/metrics`, { signal: context.signal })).text();
    growth.push({ requests: sent + requests, series: scrape.match(SERIES_LINE)?.length ?? 0 });
  }
  return growth;
}
