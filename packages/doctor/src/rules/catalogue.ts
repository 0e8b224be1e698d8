import { clientRoot } from './instrumentation/client-root.js';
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
import { blockedEventLoop } from './speed/blocked-event-loop.js';
import { duplicateCall } from './speed/duplicate-call.js';
import { failingCall } from './speed/failing-call.js';
import { limitedConcurrency } from './speed/limited-concurrency.js';
import { nPlusOne } from './speed/n-plus-one.js';
import { poolWait } from './speed/pool-wait.js';
import { repeatedSpan } from './speed/repeated-span.js';
import { serialCalls } from './speed/serial-calls.js';
import { slowConnect } from './speed/slow-connect.js';
import { slowQuery } from './speed/slow-query.js';
import { untracedGap } from './speed/untraced-gap.js';

export const SPEED_RULES: readonly Rule[] = [
  nPlusOne,
  repeatedSpan,
  duplicateCall,
  serialCalls,
  limitedConcurrency,
  failingCall,
  poolWait,
  slowConnect,
  slowQuery,
  untracedGap,
];

export const RULES: readonly Rule[] = [
  ...SPEED_RULES,
  // It needs no span inside a request, and judges jobs too.
  blockedEventLoop,
  clientRoot,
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
