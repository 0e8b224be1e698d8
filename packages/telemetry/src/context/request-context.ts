import { createContextKey, type Context } from '@opentelemetry/api';
import { REQUEST_KEY, type RequestState } from '../requests/request-state.js';

// The keys are registered symbols, the same in every copy of the API.
const SPAN_KEY = createContextKey('OpenTelemetry Context Key SPAN');
const RPC_METADATA_KEY = createContextKey('OpenTelemetry SDK Context Key RPC_METADATA');

/** The context inside a request. The API's own copies a Map and makes three closures for each new span. */
export class RequestContext implements Context {
  constructor(
    private readonly request: RequestState,
    private readonly span: unknown,
    private readonly rest: Context,
  ) {}

  getValue(key: symbol): unknown {
    if (key === SPAN_KEY) return this.span;
    if (key === REQUEST_KEY) return this.request;
    return this.rest.getValue(key) ?? (key === RPC_METADATA_KEY ? this.request : undefined);
  }

  setValue(key: symbol, value: unknown): Context {
    if (key === SPAN_KEY) return new RequestContext(this.request, value, this.rest);
    return new RequestContext(this.request, this.span, this.rest.setValue(key, value));
  }

  deleteValue(key: symbol): Context {
    if (key === SPAN_KEY) return new RequestContext(this.request, undefined, this.rest);
    return new RequestContext(this.request, this.span, this.rest.deleteValue(key));
  }
}
