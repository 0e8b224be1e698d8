rule_files: [../rules/recording.yml, ../rules/alerts.yml]
evaluation_interval: 15s
group_eval_order: [services, objective, availability, saturation, telemetry, error-budget]

tests:
  - name: a broken side that fails, saturates and slows its neighbours for 20 minutes alerts nobody
    interval: 15s
    input_series:
      - series: http_server_request_duration_seconds_count{service="gateway", http_response_status_code="200"}
        values: 0+10x120
      - series: http_server_request_duration_seconds_count{service="gateway", http_response_status_code="503", spanlab_variant="broken", spanlab_lab="n-plus-one"}
        values: 0+100x80 8000x40
      - series: nodejs_eventloop_delay_p99_seconds{service="leaderboard", instance="a"}
        values: 0.9x120
      - series: db_client_connection_pending_requests{service="orders", instance="a"}
        values: 45x120
      - series: orders_jobs_backlog{service="orders", queue="deliveries"}
        values: 400x120
      - series: telemetry_dropped_total{service="leaderboard"}
        values: 0+900x120
      - series: http_server_request_duration_seconds_bucket{service="gateway", le="1"}
        values: 0x120
      - series: http_server_request_duration_seconds_bucket{service="gateway", le="2"}
        values: 0+10x120
      - series: http_server_request_duration_seconds_bucket{service="gateway", le="+Inf"}
        values: 0+10x120
    alert_rule_test:
      - alertname: HighErrorRate
        eval_time: 20m
        exp_alerts: []
      - alertname: SlowRequests
        eval_time: 20m
        exp_alerts: []
      - alertname: EventLoopLag
        eval_time: 20m
        exp_alerts: []
      - alertname: PoolSaturated
        eval_time: 20m
        exp_alerts: []
      - alertname: JobBacklog
        eval_time: 20m
        exp_alerts: []
      - alertname: TelemetryDropped
        eval_time: 20m
        exp_alerts: []
      - alertname: ErrorBudgetFastBurn
        eval_time: 20m
        exp_alerts: []
      - alertname: ErrorBudgetSlowBurn
        eval_time: 20m
        exp_alerts: []
      # What outlasts the lab is real.
      - alertname: JobBacklog
        eval_time: 25m
        exp_alerts:
          - exp_labels: { severity: ticket, service: orders }
            exp_annotations:
              summary: 400 orders are waiting for delivery
              runbook: docs/runbooks.md#jobbacklog

  - name: other people's errors still page during a lab
    interval: 15s
    input_series:
      - series: http_server_request_duration_seconds_count{service="gateway", http_response_status_code="200", spanlab_variant="broken", spanlab_lab="n-plus-one"}
        values: 0+1000x20
      - series: http_server_request_duration_seconds_count{service="gateway", http_response_status_code="200"}
        values: 0+10x20
      - series: http_server_request_duration_seconds_count{service="gateway", http_response_status_code="503"}
        values: 0+10x20
    alert_rule_test:
      - alertname: HighErrorRate
        eval_time: 3m
        exp_alerts:
          - exp_labels: { severity: page, service: gateway }
            exp_annotations:
              summary: gateway fails 50% of its requests
              runbook: docs/runbooks.md#higherrorrate

  - name: the traffic generator's waterfall mutes nothing
    interval: 15s
    input_series:
      - series: http_server_request_duration_seconds_count{service="gateway", http_response_status_code="200", spanlab_variant="broken", spanlab_lab="waterfall"}
        values: 0+1x20
      - series: db_client_connection_pending_requests{service="orders", instance="a"}
        values: 45x120
    alert_rule_test:
      - alertname: PoolSaturated
        eval_time: 3m
        exp_alerts:
          - exp_labels: { severity: ticket, service: orders, instance: a }
            exp_annotations:
              summary: 45 queries of orders are waiting for a connection
              runbook: docs/runbooks.md#poolsaturated
