# Also sends the kept traces, and all metrics and logs, to another OTLP/HTTP endpoint. Compose loads it last,
# when VENDOR_OTLP_URL is set. If your vendor wants another header than Authorization, change it below.
# A later file replaces a list, so each list below repeats the local exporters.
service:
  pipelines:
    traces/kept:
      exporters: [jaeger_storage_exporter, otlphttp/vendor]
    metrics:
      exporters: [prometheus/services, otlphttp/inspector, otlphttp/vendor]
    logs:
      exporters: [otlphttp/logs, otlphttp/inspector, otlphttp/vendor]

exporters:
  otlphttp/vendor:
    endpoint: ${env:VENDOR_OTLP_URL}
    headers:
      Authorization: ${env:VENDOR_AUTHORIZATION}
