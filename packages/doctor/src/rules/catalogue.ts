import { detachedWork } from './instrumentation/detached-work.js';
import { duplicateSpan } from './instrumentation/duplicate-span.js';
import { highCardinality } from './instrumentation/high-cardinality.js';
import { missingRoute } from './instrumentation/missing-route.js';
import { orphanSpan } from './instrumentation/orphan-span.js';
import { sensitiveData } from './instrumentation/sensitive-data.js';
import { unknownService } from './instrumentation/unknown-service.js';
import { unlinkedError } from './instrumentation/unlinked-error.js';
import { unmarkedError } from './instrumentation/unmarked-error.js';
import type { Rule } from './rule.js';
import { duplicateCall } from './speed/duplicate-call.js';
import { nPlusOne } from './speed/n-plus-one.js';
import { poolWait } from './speed/pool-wait.js';
import { serialCalls } from './speed/serial-calls.js';
import { slowQuery } from './speed/slow-query.js';
import { untracedGap } from './speed/untraced-gap.js';

export const RULES: readonly Rule[] = [
  nPlusOne,
  duplicateCall,
  serialCalls,
  poolWait,
  slowQuery,
  untracedGap,
  orphanSpan,
  detachedWork,
  duplicateSpan,
  missingRoute,
  highCardinality,
  unmarkedError,
  unlinkedError,
  sensitiveData,
  unknownService,
];
