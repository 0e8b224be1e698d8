# Tier 1, for the OpenTelemetry Collector's contrib distribution: Jaeger has no load-balancing exporter.
# It keeps no traces, so any number can stand behind an ordinary balancer. See docs/production.md.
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
    protocol:
      otlp:
        tls:
          insecure: true
    resolver:
      # One address for each sampler, as a headless Kubernetes service gives.
      dns:
        hostname: ${env:SAMPLERS_HOST}
        port: '4317'
