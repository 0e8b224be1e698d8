# What the alerts and the SLO panels read. Requests for a lab's broken side are left out: they fail and
# crawl on purpose.
groups:
  - name: services
    rules:
      - record: service:requests:rate1m
        expr: sum by (service) (rate(http_server_request_duration_seconds_count{spanlab_variant!="broken"}[1m]))

      # A service that has never failed has no 5xx series, hence the zero.
      - record: service:errors:rate1m
        expr: |
          sum by (service) (
            rate(http_server_request_duration_seconds_count{spanlab_variant!="broken", http_response_status_code=~"5.."}[1m])
          )
          or service:requests:rate1m * 0

      # An event stream stays open for as long as its page does.
      - record: service:request_seconds:p95_1m
        expr: |
          histogram_quantile(0.95, sum by (service, le) (
            rate(http_server_request_duration_seconds_bucket{spanlab_variant!="broken", http_route!="/api/live"}[1m])
          ))

      # Names the services that must exist, so that one that never started counts as zero too.
      - record: service:instances:count
        expr: |
          count by (service) (target_info{service=~"web|gateway|orders|leaderboard|partners"})
          or label_replace(vector(0), "service", "web", "", "")
          or label_replace(vector(0), "service", "gateway", "", "")
          or label_replace(vector(0), "service", "orders", "", "")
          or label_replace(vector(0), "service", "leaderboard", "", "")
          or label_replace(vector(0), "service", "partners", "", "")

      # Above zero while a broken side also slows its neighbours. The waterfall only waits, and the traffic
      # generator plays it all day.
      - record: lab:broken_requests:rate2m
        expr: |
          sum(rate(http_server_request_duration_seconds_count{spanlab_variant="broken", spanlab_lab!="waterfall"}[2m]))
          or vector(0)

      # The inspector's copy is left out: it is an aid, and keeps only a window in any case.
      - record: service:telemetry_dropped:rate1m
        expr: |
          sum by (service) (rate(telemetry_dropped_total[1m]))
          or label_replace(
            sum(rate(collector_lost_total{exporter!="otlphttp/inspector"}[1m])), "service", "jaeger", "", ""
          )

  # The objective: 99.5% of the gateway's requests in 30 days are answered without a 5xx.
  # A burn rate of 1 spends the error budget in exactly those 30 days.
  - name: objective
    rules:
      - record: slo:error_budget:ratio
        expr: vector(0.005)

      - record: slo:burn_rate:5m
        expr: |
          sum_over_time(service:errors:rate1m{service="gateway"}[5m])
          / sum_over_time(service:requests:rate1m{service="gateway"}[5m])
          / scalar(slo:error_budget:ratio)

      - record: slo:burn_rate:30m
        expr: |
          sum_over_time(service:errors:rate1m{service="gateway"}[30m])
          / sum_over_time(service:requests:rate1m{service="gateway"}[30m])
          / scalar(slo:error_budget:ratio)

      - record: slo:burn_rate:1h
        expr: |
          sum_over_time(service:errors:rate1m{service="gateway"}[1h])
          / sum_over_time(service:requests:rate1m{service="gateway"}[1h])
          / scalar(slo:error_budget:ratio)

      - record: slo:burn_rate:6h
        expr: |
          sum_over_time(service:errors:rate1m{service="gateway"}[6h])
          / sum_over_time(service:requests:rate1m{service="gateway"}[6h])
          / scalar(slo:error_budget:ratio)
