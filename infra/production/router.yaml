# Tier 1, for the OpenTelemetry Collector's contrib distribution: Jaeger has no load-balancing exporter.
# It judges no traces, so any number can stand behind an ordinary balancer. See docs/production.md.
# Avoid release 0.139 of the collector: its load-balancing exporter sends nothing.
service:
  pipelines:
    traces:
      receivers: [otlp]
      processors: [memory_limiter]
      exporters: [loadbalancing]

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
    limit_percentage: 80

exporters:
  # Later releases call it load_balancing, and keep this name as an alias.
  loadbalancing:
    routing_key: traceID
    # One queue, ahead of the choice of sampler, so that a retry follows the list of samplers as it is by then.
    # When it is full, senders get a retryable error. disk-queue.yaml puts it on disk.
    sending_queue:
      enabled: true
      sizer: items
      queue_size: 1000000
      num_consumers: 10
    retry_on_failure:
      enabled: true
      initial_interval: 1s
      multiplier: 1.5
      randomization_factor: 0.5
      max_interval: 5s
      # Never give up.
      max_elapsed_time: 0s
    protocol:
      otlp:
        tls:
          insecure: true
        # A sampler's own queue would be thrown away when its address leaves the list.
        sending_queue:
          enabled: false
        # The outer retry sends every sampler its share again, so first try only the one that failed.
        retry_on_failure:
          initial_interval: 500ms
          max_interval: 1s
          max_elapsed_time: 5s
    resolver:
      # One address for each sampler, as a headless Kubernetes service gives.
      dns:
        hostname: ${env:SAMPLERS_HOST}
        port: '4317'
