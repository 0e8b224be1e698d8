# Tier 2, for Jaeger. Load ../jaeger/sampling-tail.yaml after it. See docs/production.md.
# It starts only while OpenSearch is up. It also serves Jaeger's UI on port 16686, with no sign-in.
# To drain it, take it out of SAMPLERS_HOST, and wait until otelcol_exporter_queue_size and
# otelcol_processor_tail_sampling_sampling_traces_on_memory are both 0.
# Changing one of N samplers moves about 1/N of the trace ids. That, or a stall longer than the decision wait, can
# have a trace judged in two parts, and the part without the error is then usually dropped.
# Keep each sampler's share of the waiting traces under num_traces.
service:
  extensions: [jaeger_storage, jaeger_query, healthcheckv2]
  pipelines:
    traces:
      receivers: [otlp]
      # No batch processor: it acknowledges spans first, and drops them if the next step fails.
      processors: [memory_limiter]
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
              password_file: ${env:OPENSEARCH_PASSWORD_FILE:-/run/secrets/opensearch-password}
          indices:
            index_prefix: spanlab
            spans:
              rollover_frequency: day
              shards: 3
              replicas: 1
  jaeger_query:
    # Or it sends traces of its own queries to localhost:4317.
    enable_tracing: false
    storage:
      traces: traces
    http:
      endpoint: 0.0.0.0:16686

receivers:
  otlp:
    protocols:
      grpc:
        endpoint: 0.0.0.0:4317
        # A router accepts 20 MiB over HTTP and repeats the resource for each trace. It drops what is refused as too large.
        max_recv_msg_size_mib: 128

processors:
  memory_limiter:
    check_interval: 1s
    limit_percentage: 80
  # Added to the settings in sampling-tail.yaml.
  tail_sampling:
    # At num_traces, make the routers wait. The default is to forget the oldest trace, decided or not.
    block_on_overflow: true
    decision_cache:
      # Blocking needs this: without it, a trace that was not kept never gives up its place.
      non_sampled_cache_size: 500000

connectors:
  forward/sampling:
  spanmetrics:
    aggregation_cardinality_limit: 1000

exporters:
  jaeger_storage_exporter:
    trace_storage: traces
    # Kept spans wait here while OpenSearch is slow or down. It is in memory: Jaeger has no file_storage extension.
    queue:
      enabled: true
      sizer: items
      queue_size: 100000
      # Tail sampling does not retry, so a full queue must make it wait.
      block_on_overflow: true
      # Jaeger has one bulk writer behind this queue, and that writer does the retrying.
      num_consumers: 1
  # Each sampler counts its own share of every service. Scrape without honor_labels, so that the shares stay apart.
  prometheus:
    endpoint: 0.0.0.0:8889
