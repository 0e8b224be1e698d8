rule_files: [../rules/recording.yml, ../rules/alerts.yml]
evaluation_interval: 15s
group_eval_order: [services, objective, availability, saturation, telemetry, error-budget]

tests:
  - name: a service is down when its last process is gone, or never came
    interval: 15s
    input_series:
      - series: target_info{service="web", instance="a"}
        values: 1x20
      - series: target_info{service="gateway", instance="a"}
        values: 1x4 stale
      - series: target_info{service="gateway", instance="b"}
        values: 1x20
      - series: target_info{service="orders", instance="a"}
        values: 1x8 stale
      - series: target_info{service="leaderboard", instance="a"}
        values: 1x20
    alert_rule_test:
      - alertname: ServiceDown
        eval_time: 45s
        exp_alerts: []
      - alertname: ServiceDown
        eval_time: 4m
        exp_alerts:
          - exp_labels: { severity: page, service: orders }
            exp_annotations:
              summary: No process of orders is reporting
              runbook: docs/runbooks.md#servicedown
          - exp_labels: { severity: page, service: partners }
            exp_annotations:
              summary: No process of partners is reporting
              runbook: docs/runbooks.md#servicedown

  - name: a service is unready only when none of its processes is ready
    interval: 15s
    input_series:
      - series: app_ready{service="orders", instance="a"}
        values: 0x20
      - series: app_ready{service="orders", instance="b"}
        values: 1x8 0x12
    alert_rule_test:
      - alertname: ServiceNotReady
        eval_time: 2m
        exp_alerts: []
      - alertname: ServiceNotReady
        eval_time: 4m
        exp_alerts:
          - exp_labels: { severity: page, service: orders }
            exp_annotations:
              summary: orders runs, but something that it needs does not answer
              runbook: docs/runbooks.md#servicenotready

  - name: 10% of errors fires; 4%, refusals and one failure in a quiet minute do not
    interval: 15s
    input_series:
      - series: http_server_request_duration_seconds_count{service="gateway", http_response_status_code="200"}
        values: 0+90x20
      - series: http_server_request_duration_seconds_count{service="gateway", http_response_status_code="503"}
        values: 0+10x20
      - series: http_server_request_duration_seconds_count{service="orders", http_response_status_code="200"}
        values: 0+96x20
      - series: http_server_request_duration_seconds_count{service="orders", http_response_status_code="500"}
        values: 0+4x20
      - series: http_server_request_duration_seconds_count{service="partners", http_response_status_code="429"}
        values: 0+100x20
      - series: http_server_request_duration_seconds_count{service="web", http_response_status_code="200"}
        values: 0+1x20
      - series: http_server_request_duration_seconds_count{service="web", http_response_status_code="500"}
        values: 0x6 1x14
    alert_rule_test:
      - alertname: HighErrorRate
        eval_time: 30s
        exp_alerts: []
      - alertname: HighErrorRate
        eval_time: 2m15s
        exp_alerts:
          - exp_labels: { severity: page, service: gateway }
            exp_annotations:
              summary: gateway fails 10% of its requests
              runbook: docs/runbooks.md#higherrorrate

  - name: a p95 above a second fires; a fast service and an event stream do not
    interval: 15s
    input_series:
      - series: http_server_request_duration_seconds_bucket{service="gateway", le="1"}
        values: 0x20
      - series: http_server_request_duration_seconds_bucket{service="gateway", le="2"}
        values: 0+10x20
      - series: http_server_request_duration_seconds_bucket{service="gateway", le="+Inf"}
        values: 0+10x20
      - series: http_server_request_duration_seconds_bucket{service="orders", le="1"}
        values: 0+96x20
      - series: http_server_request_duration_seconds_bucket{service="orders", le="2"}
        values: 0+100x20
      - series: http_server_request_duration_seconds_bucket{service="orders", le="+Inf"}
        values: 0+100x20
      - series: http_server_request_duration_seconds_bucket{service="web", le="30", http_route="/api/live"}
        values: 0x20
      - series: http_server_request_duration_seconds_bucket{service="web", le="+Inf", http_route="/api/live"}
        values: 0+10x20
    alert_rule_test:
      - alertname: SlowRequests
        eval_time: 45s
        exp_alerts: []
      - alertname: SlowRequests
        eval_time: 3m
        exp_alerts:
          - exp_labels: { severity: page, service: gateway }
            exp_annotations:
              summary: The p95 of gateway is 1.95s
              runbook: docs/runbooks.md#slowrequests

  - name: an open breaker fires until it closes
    interval: 15s
    input_series:
      - series: partner_breaker_open{service="gateway", instance="a"}
        values: 0x3 1x3 0x3
      - series: partner_breaker_open{service="gateway", instance="b"}
        values: 0x12
    alert_rule_test:
      - alertname: BreakerOpen
        eval_time: 45s
        exp_alerts: []
      - alertname: BreakerOpen
        eval_time: 1m30s
        exp_alerts:
          - exp_labels: { severity: ticket, service: gateway }
            exp_annotations:
              summary: gateway has stopped calling the partners
              runbook: docs/runbooks.md#breakeropen
      - alertname: BreakerOpen
        eval_time: 2m15s
        exp_alerts: []
