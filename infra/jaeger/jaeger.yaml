# Jaeger as collector and trace store. Load one sampling-*.yaml after this file: it adds the
# traces/kept pipeline, which decides what is stored. docker-compose.yml sets the JAEGER_ values.
service:
  extensions: [jaeger_storage, jaeger_query, healthcheckv2]
  pipelines:
    # Span metrics and the inspector come before sampling, so they see every span.
    traces:
      receivers: [otlp]
      processors: [memory_limiter, batch]
      exporters: [spanmetrics, otlphttp/inspector, forward/sampling]
    metrics:
      receivers: [otlp]
      processors: [memory_limiter, batch]
      exporters: [prometheus/services, otlphttp/inspector]
    metrics/spans:
      receivers: [spanmetrics]
      exporters: [prometheus/spans]
    logs:
      receivers: [otlp]
      processors: [memory_limiter, batch]
      exporters: [otlphttp/logs, otlphttp/inspector]
  telemetry:
    resource:
      service.name: jaeger
    metrics:
      readers:
        - pull:
            exporter:
              prometheus:
                host: ${env:OWN_METRICS_HOST:-0.0.0.0}
                port: ${env:OWN_METRICS_PORT:-8888}
                without_scope_info: true
                without_type_suffix: true
                without_units: true

extensions:
  healthcheckv2:
    use_v2: true
    http:
      endpoint: 0.0.0.0:13133
  jaeger_storage:
    backends:
      traces:
        # On disk. The memory store is bounded in traces, not bytes, and one broken leaderboard is a thousand
        # spans: once those filled the memory limit, nothing new would be let in to evict them.
        badger:
          ephemeral: false
          directories:
            keys: ${env:JAEGER_DATA_DIR}
            values: ${env:JAEGER_DATA_DIR}
          ttl:
            spans: ${env:JAEGER_RETENTION}
    metric_backends:
      span_metrics:
        prometheus:
          endpoint: http://prometheus:9090
          normalize_calls: true
          normalize_duration: true
  jaeger_query:
    storage:
      traces: traces
      metrics: span_metrics
    http:
      endpoint: 0.0.0.0:16686
    grpc:
      endpoint: 0.0.0.0:16685

receivers:
  otlp:
    protocols:
      grpc:
        endpoint: 0.0.0.0:4317
      http:
        endpoint: 0.0.0.0:4318

processors:
  memory_limiter:
    check_interval: 1s
    limit_mib: ${env:JAEGER_MEMORY_MIB}
  batch:
    timeout: 200ms
    send_batch_size: 1024
    send_batch_max_size: 2048

connectors:
  forward/sampling:
  spanmetrics:
    # An exemplar is exposed for one flush only, so Prometheus must scrape at least this often.
    metrics_flush_interval: 5s
    metrics_expiration: 10m
    aggregation_cardinality_limit: 1000
    resource_metrics_key_attributes: [service.name, service.instance.id]
    dimensions:
      - name: spanlab.variant
      - name: spanlab.lab
    exemplars:
      enabled: true
    histogram:
      explicit:
        buckets: [1ms, 2ms, 5ms, 10ms, 25ms, 50ms, 100ms, 250ms, 500ms, 1s, 2500ms, 5s, 10s, 30s]

exporters:
  jaeger_storage_exporter:
    trace_storage: traces
  prometheus/services:
    endpoint: 0.0.0.0:8890
    # A process that stops exporting loses its series after this long. ServiceDown relies on it.
    metric_expiration: 30s
  prometheus/spans:
    endpoint: 0.0.0.0:8889
    enable_open_metrics: true
  otlphttp/logs:
    logs_endpoint: http://victoria-logs:9428/insert/opentelemetry/v1/logs
    # One stream for each process. By default every resource attribute would be part of its name.
    headers:
      VL-Stream-Fields: service.name,service.instance.id
    retry_on_failure:
      initial_interval: 1s
    sending_queue:
      queue_size: 200
  otlphttp/inspector:
    endpoint: http://inspector:3005
    # A short queue and short retries: a dead inspector must not fill the collector's memory.
    retry_on_failure:
      initial_interval: 1s
      max_interval: 5s
      max_elapsed_time: 30s
    sending_queue:
      queue_size: 200
      num_consumers: 2
