// The Prometheus names and matchers that more than one dashboard uses.
export const REQUEST_SECONDS = 'http_server_request_duration_seconds';
export const REQUESTS = `${REQUEST_SECONDS}_count`;
export const QUERY_SECONDS = 'db_client_operation_duration_seconds';
export const QUERIES = `${QUERY_SECONDS}_count`;
export const WAITING_FOR_POOL = 'db_client_connection_pending_requests';
export const EVENT_LOOP_DELAY = 'nodejs_eventloop_delay_p99_seconds';
export const MEMORY = 'process_memory_usage_bytes';
/** Made by the collector from spans. It alone carries exemplars. */
export const SPAN_MILLISECONDS = 'traces_span_metrics_duration_milliseconds';

export const SERVER_SPANS = 'span_kind="SPAN_KIND_SERVER"';
export const FAILED = 'http_response_status_code=~"5.."';
