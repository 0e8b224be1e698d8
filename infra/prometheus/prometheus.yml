global:
  # Services export every 5 s, so two samples, enough for a rate, are here within 15 s.
  scrape_interval: 3s
  evaluation_interval: 5s

rule_files:
  - rules/*.yml

scrape_config_files:
  - exporters*.yml

alerting:
  alertmanagers:
    - static_configs:
        - targets: ['alertmanager:9093']

scrape_configs:
  # Services push to Jaeger, which exposes each process under its own job and instance labels.
  - job_name: service-metrics
    honor_labels: true
    static_configs:
      - targets: ['jaeger:8890']
    metric_relabel_configs:
      - { source_labels: [job], target_label: service }

  - job_name: span-metrics
    honor_labels: true
    static_configs:
      - targets: ['jaeger:8889']
    metric_relabel_configs:
      - { source_labels: [job], target_label: service }
      # The job above has it already, and ServiceDown counts it.
      - { source_labels: [__name__], regex: target_info, action: drop }

  - job_name: jaeger
    static_configs:
      - targets: ['jaeger:8888']
    metric_relabel_configs:
      # The dashboards' filters list what has this, and are for the services.
      - { source_labels: [__name__], regex: target_info, action: drop }
      # The collector has a counter for each step and signal that can lose data. This makes them one.
      - source_labels: [__name__]
        regex: &lost otelcol_(receiver_refused|exporter_send_failed|exporter_enqueue_failed)_(spans|log_records|metric_points)
        target_label: step
      - { source_labels: [__name__], regex: *lost, target_label: signal, replacement: $2 }
      - { source_labels: [__name__], regex: *lost, target_label: __name__, replacement: collector_lost_total }

  - job_name: victoria-logs
    static_configs:
      - targets: ['victoria-logs:9428']

  - job_name: alertmanager
    static_configs:
      - targets: ['alertmanager:9093']
