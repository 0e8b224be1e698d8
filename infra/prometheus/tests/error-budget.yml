rule_files: [../rules/recording.yml, ../rules/alerts.yml]
evaluation_interval: 30s
group_eval_order: [services, objective, availability, saturation, telemetry, error-budget]

tests:
  - name: 10% of errors burns fast, and stops paging soon after it ends
    interval: 30s
    input_series:
      - series: http_server_request_duration_seconds_count{service="gateway", http_response_status_code="200"}
        values: 0+90x160
      - series: http_server_request_duration_seconds_count{service="gateway", http_response_status_code="503"}
        values: 0+10x130 1300x30
    alert_rule_test:
      - alertname: ErrorBudgetFastBurn
        eval_time: 1h
        exp_alerts:
          - exp_labels: { severity: page, service: gateway }
            exp_annotations:
              summary: The error budget burns 20 times too fast, over the last hour
              runbook: docs/runbooks.md#errorbudgetfastburn
      - alertname: ErrorBudgetFastBurn
        eval_time: 1h10m
        exp_alerts: []

  - name: 4% of errors burns slowly only
    interval: 30s
    input_series:
      - series: http_server_request_duration_seconds_count{service="gateway", http_response_status_code="200"}
        values: 0+96x120
      - series: http_server_request_duration_seconds_count{service="gateway", http_response_status_code="503"}
        values: 0+4x120
    alert_rule_test:
      - alertname: ErrorBudgetFastBurn
        eval_time: 1h
        exp_alerts: []
      - alertname: ErrorBudgetSlowBurn
        eval_time: 1h
        exp_alerts:
          - exp_labels: { severity: ticket, service: gateway }
            exp_annotations:
              summary: The error budget burns 8 times too fast, over the last six hours
              runbook: docs/runbooks.md#errorbudgetslowburn

  - name: a bad minute after a good hour burns neither way
    interval: 30s
    input_series:
      - series: http_server_request_duration_seconds_count{service="gateway", http_response_status_code="200"}
        values: 0+100x160
      - series: http_server_request_duration_seconds_count{service="gateway", http_response_status_code="503"}
        values: 0x120 100 200x39
    alert_rule_test:
      - alertname: ErrorBudgetFastBurn
        eval_time: 1h4m
        exp_alerts: []
      - alertname: ErrorBudgetSlowBurn
        eval_time: 1h20m
        exp_alerts: []
