import { counted } from '../../wording.js';
import type { Rule } from '../rule.js';

/** What SDKs, Jaeger and Zipkin put in place of a missing name. */
const UNNAMED = /^(?:unknown(?:[_-]service(?::.*)?)?|OTLPResourceNoServiceName|missing-service-name)$/i;

export const unknownService: Rule = {
  id: 'unknown-service',
  severity: 'warning',
  thresholds: {},
  isOfSetup: true,
  *find({ all }) {
    for (const { root, nodes } of all) {
      if (!UNNAMED.test(root.span.service)) continue;
      yield {
        service: root.span.service,
        key: '',
        nodes,
        summary: (count) =>
          `No service name on ${counted(count, 'span')}, so they mix with those of every other unnamed process.`,
        fix: 'Set OTEL_SERVICE_NAME, or service.name in the resource.',
      };
    }
  },
};
