import { startNodeSdk } from '@opentelemetry/sdk-node';
import { ParentBasedSampler, TraceIdRatioBasedSampler } from '@opentelemetry/sdk-trace';
import { stockOptions } from '../stock-options.js';

// Traces cost money, and 40% of them is plenty.
const sampler = new ParentBasedSampler({ root: new TraceIdRatioBasedSampler(0.4) });

const sdk = startNodeSdk({ ...stockOptions, sampler });

process.once('beforeExit', () => sdk.shutdown());
