import { pathToFileURL } from 'node:url';
import { type Copy, type Inspector, type LabContext, PATIENT_EXPORT } from '@spanlab/labs/kit';

export const METRIC = 'partners.handler.duration';

export async function startCopy(context: LabContext): Promise<{ copy: Copy; inspector: Inspector }> {
  const inspector = await context.startInspector();
  const copy = await context.launch({
    app: 'partners',
    inspector,
    preload: [context.file('sdk')],
    entry: context.file('main'),
    env: {
      ...PATIENT_EXPORT,
      LAB_SIDE: pathToFileURL(context.sideFile).href,
      // A few traces are enough to draw. Metrics see every request, sampled or not.
      OTEL_TRACES_SAMPLER: 'traceidratio',
      OTEL_TRACES_SAMPLER_ARG: '0.01',
    },
  });
  return { copy, inspector };
}
