rule_files: [../rules/recording.yml, ../rules/alerts.yml]
evaluation_interval: 15s
group_eval_order: [services, objective, availability, saturation, telemetry, error-budget]

tests:
  - name: lasting lag fires; one long pause does not
    interval: 15s
    input_series:
      - series: nodejs_eventloop_delay_p99_seconds{service="orders", instance="a"}
        values: 0.3x12
      - series: nodejs_eventloop_delay_p99_seconds{service="orders", instance="b"}
        values: 0.01x6 2 2 0.01x4
    alert_rule_test:
      - alertname: EventLoopLag
        eval_time: 45s
        exp_alerts: []
      - alertname: EventLoopLag
        eval_time: 2m
        exp_alerts:
          - exp_labels: { severity: ticket, service: orders, instance: a }
            exp_annotations:
              summary: The event loop of orders runs 300ms late
              runbook: docs/runbooks.md#eventlooplag

  - name: a lasting queue for the pool fires; a burst does not
    interval: 15s
    input_series:
      - series: db_client_connection_pending_requests{service="orders", instance="a"}
        values: 12x12
      - series: db_client_connection_pending_requests{service="gateway", instance="b"}
        values: 0x6 40 40 0x4
    alert_rule_test:
      - alertname: PoolSaturated
        eval_time: 45s
        exp_alerts: []
      - alertname: PoolSaturated
        eval_time: 2m
        exp_alerts:
          - exp_labels: { severity: ticket, service: orders, instance: a }
            exp_annotations:
              summary: 12 queries of orders are waiting for a connection
              runbook: docs/runbooks.md#poolsaturated

  - name: a backlog that two replicas report counts once
    interval: 15s
    input_series:
      - series: orders_jobs_backlog{service="orders", instance="a", queue="deliveries"}
        values: 30x12 80x12
      - series: orders_jobs_backlog{service="orders", instance="b", queue="deliveries"}
        values: 30x12 80x12
    alert_rule_test:
      - alertname: JobBacklog
        eval_time: 3m
        exp_alerts: []
      - alertname: JobBacklog
        eval_time: 6m
        exp_alerts:
          - exp_labels: { severity: ticket, service: orders }
            exp_annotations:
              summary: 80 orders are waiting for delivery
              runbook: docs/runbooks.md#jobbacklog

  - name: dead letters fire until they are redriven
    interval: 15s
    input_series:
      - series: orders_jobs_backlog{service="orders", queue="deliveries-dead"}
        values: 2x8 0x4
    alert_rule_test:
      - alertname: DeadLetters
        eval_time: 2m
        exp_alerts:
          - exp_labels: { severity: ticket, service: orders, queue: deliveries-dead }
            exp_annotations:
              summary: 2 jobs ran out of attempts, and wait in deliveries-dead
              runbook: docs/runbooks.md#deadletters
      - alertname: DeadLetters
        eval_time: 3m
        exp_alerts: []
