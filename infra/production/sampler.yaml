# Tier 2, for Jaeger. Load ../jaeger/sampling-tail.yaml after it. See docs/production.md.
service:
  extensions: [jaeger_storage, jaeger_query, healthcheckv2]
  pipelines:
    traces:
      receivers: [otlp]
      processors: [memory_limiter, batch]
      exporters: [spanmetrics, forward/sampling]
    metrics/spans:
      receivers: [spanmetrics]
      exporters: [prometheus]

extensions:
  healthcheckv2:
    use_v2: true
    http:
      endpoint: 0.0.0.0:13133
  jaeger_storage:
    backends:
      traces:
        opensearch:
          server_urls: ['${env:OPENSEARCH_URL}']
          auth:
            basic:
              username: jaeger
              password_file: /run/secrets/opensearch-password
          indices:
            index_prefix: spanlab
            spans:
              rollover_frequency: day
              shards: 3
              replicas: 1
  jaeger_query:
    storage:
      traces: traces
    http:
      endpoint: 0.0.0.0:16686

receivers:
  otlp:
    protocols:
      grpc:
        endpoint: 0.0.0.0:4317

processors:
  memory_limiter:
    check_interval: 1s
    limit_percentage: 80
  batch:

connectors:
  forward/sampling:
  spanmetrics:
    aggregation_cardinality_limit: 1000

exporters:
  jaeger_storage_exporter:
    trace_storage: traces
    # OpenSearch takes writes in bulk, and may be slow to.
    queue:
      enabled: true
      sizer: requests
      num_consumers: 10
      queue_size: 2000
  # Each sampler counts its own share of every service. Scrape without honor_labels, so that the shares stay apart.
  prometheus:
    endpoint: 0.0.0.0:8889
