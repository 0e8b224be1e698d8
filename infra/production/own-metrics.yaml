# Load after any tier's file, so that Prometheus can scrape its queues. By default only localhost can.
# Alert when otelcol_exporter_queue_size nears otelcol_exporter_queue_capacity.
service:
  telemetry:
    metrics:
      readers:
        - pull:
            exporter:
              prometheus:
                host: ${env:OWN_METRICS_HOST:-0.0.0.0}
                port: ${env:OWN_METRICS_PORT:-8888}
                without_type_suffix: true
                without_units: true
