import { trace, TraceFlags } from '@opentelemetry/api';
import {
  AlwaysOffSampler,
  AlwaysOnSampler,
  createAlwaysRecordSampler,
  SamplingDecision,
  TraceIdRatioBasedSampler,
  type Sampler,
} from '@opentelemetry/sdk-trace';
import { processWide } from '../process-wide.js';
import { envNumber, envText, inRange, oneOf } from '../settings/environment.js';
import type { LiveOptions } from '../settings/live-options.js';

const KINDS = ['always_on', 'always_off', 'traceidratio'];
const NAMES = [...KINDS, ...KINDS.map((kind) => `parentbased_${kind}`)];

export const sampling = processWide('sampling', () => ({
  sampler: new AlwaysOnSampler() as Sampler,
  description: '',
  /** Set when unsampled work is recorded too, in case it fails or takes this long. */
  keepSlowerThanMs: undefined as number | undefined,
}));

/** Follows the current settings, so that a later start can change them. */
export const liveSampler: Sampler = {
  shouldSample: (context, traceId, name, kind, attributes, links) =>
    sampling.sampler.shouldSample(context, traceId, name, kind, attributes, links),
  toString: () => sampling.description,
};

export function configureSampling(options: LiveOptions['sampling'] = {}): void {
  const ratioInCode = inRange('sampling.ratio', options.ratio, 0, 1);
  const name =
    ratioInCode === undefined
      ? (oneOf('OTEL_TRACES_SAMPLER', envText('OTEL_TRACES_SAMPLER'), NAMES) ?? 'parentbased_always_on')
      : 'parentbased_traceidratio';
  let root: Sampler = name.endsWith('off') ? new AlwaysOffSampler() : new AlwaysOnSampler();
  sampling.description = name;
  if (name.endsWith('ratio')) {
    const ratio = ratioInCode ?? envNumber('OTEL_TRACES_SAMPLER_ARG', 0, 1) ?? 1;
    root = new TraceIdRatioBasedSampler(ratio);
    sampling.description += ` ${ratio}`;
  }
  const head = name.startsWith('parentbased') ? followingParent(root) : root;

  const slow =
    inRange('sampling.keepFailedOrSlowerThanMs', options.keepFailedOrSlowerThanMs, 0, Infinity) ??
    envNumber('TELEMETRY_KEEP_FAILED_OR_SLOWER_THAN_MS', 0, Infinity);
  sampling.keepSlowerThanMs = slow;
  sampling.sampler = slow === undefined ? head : createAlwaysRecordSampler(head);
  if (slow !== undefined) sampling.description += `, and all that fails or takes ${slow} ms`;
}

const SAMPLED = { decision: SamplingDecision.RECORD_AND_SAMPLED };
const DROPPED = { decision: SamplingDecision.NOT_RECORD };

/**
 * Decides as the SDK's ParentBasedSampler does, without its second check of every digit of the parent's ids.
 * The tracer has checked them: it gives a span its parent's trace id only if they are valid.
 */
function followingParent(root: Sampler): Sampler {
  return {
    shouldSample(context, traceId, name, kind, attributes, links) {
      const parent = trace.getSpanContext(context);
      if (parent?.traceId !== traceId)
        return root.shouldSample(context, traceId, name, kind, attributes, links);
      return parent.traceFlags & TraceFlags.SAMPLED ? SAMPLED : DROPPED;
    },
  };
}
