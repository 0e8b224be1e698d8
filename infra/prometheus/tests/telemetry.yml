rule_files: [../rules/recording.yml, ../rules/alerts.yml]
evaluation_interval: 15s
group_eval_order: [services, objective, availability, saturation, telemetry, error-budget]

tests:
  - name: the collector is down after half a minute of failed scrapes
    interval: 15s
    input_series:
      - series: up{job="service-metrics", instance="collector"}
        values: 1 0 1 1 0x8
    alert_rule_test:
      - alertname: CollectorDown
        eval_time: 15s
        exp_alerts: []
      - alertname: CollectorDown
        eval_time: 2m
        exp_alerts:
          - exp_labels: { severity: page, service: jaeger, job: service-metrics, instance: collector }
            exp_annotations:
              summary: Prometheus cannot reach Jaeger, so no other alert can be trusted
              runbook: docs/runbooks.md#collectordown

  - name: drops in a service or the collector fire; old drops and the inspector's copy do not
    interval: 15s
    input_series:
      - series: telemetry_dropped_total{service="gateway"}
        values: 0x8 30+30x12
      - series: telemetry_dropped_total{service="orders"}
        values: 500x21
      - series: collector_lost_total{exporter="otlphttp/logs"}
        values: 0x8 45+45x12
      - series: collector_lost_total{exporter="otlphttp/inspector"}
        values: 0+900x21
    alert_rule_test:
      - alertname: TelemetryDropped
        eval_time: 2m
        exp_alerts: []
      - alertname: TelemetryDropped
        eval_time: 5m
        exp_alerts:
          - exp_labels: { severity: ticket, service: gateway }
            exp_annotations:
              summary: gateway drops 2 spans, logs or points a second
              runbook: docs/runbooks.md#telemetrydropped
          - exp_labels: { severity: ticket, service: jaeger }
            exp_annotations:
              summary: jaeger drops 3 spans, logs or points a second
              runbook: docs/runbooks.md#telemetrydropped
