# Short waits, so that a drill fits in a workshop. docs/runbooks.md has a section for each alert.
# `unless on () lab:broken_requests:rate2m > 0` mutes an alert until two minutes after the last request for a lab's
# broken version. Any caller can send ?variant=broken, so remove those clauses before you use these rules in production.
groups:
  - name: availability
    rules:
      - alert: ServiceDown
        expr: service:instances:count == 0
        for: 1m
        labels: { severity: page }
        annotations:
          summary: No process of {{ $labels.service }} is reporting
          runbook: docs/runbooks.md#servicedown

      - alert: ServiceNotReady
        expr: max by (service) (app_ready) == 0
        for: 1m
        labels: { severity: page }
        annotations:
          summary: '{{ $labels.service }} runs, but something that it needs does not answer'
          runbook: docs/runbooks.md#servicenotready

      # One failure among a handful of requests is above 5% too, so it takes more than two a minute.
      - alert: HighErrorRate
        expr: service:errors:rate1m / service:requests:rate1m > 0.05 and service:errors:rate1m * 60 > 2
        for: 30s
        labels: { severity: page }
        annotations:
          summary: '{{ $labels.service }} fails {{ $value | humanizePercentage }} of its requests'
          runbook: docs/runbooks.md#higherrorrate

      - alert: SlowRequests
        expr: service:request_seconds:p95_1m > 1 unless on () lab:broken_requests:rate2m > 0
        for: 1m
        labels: { severity: page }
        annotations:
          summary: The p95 of {{ $labels.service }} is {{ $value | humanizeDuration }}
          runbook: docs/runbooks.md#slowrequests

      - alert: BreakerOpen
        expr: max by (service) (partner_breaker_open) == 1
        for: 10s
        labels: { severity: ticket }
        annotations:
          summary: '{{ $labels.service }} has stopped calling the partners'
          runbook: docs/runbooks.md#breakeropen

  - name: saturation
    rules:
      - alert: EventLoopLag
        expr: |
          max by (service, instance) (nodejs_eventloop_delay_p99_seconds) > 0.2
          unless on () lab:broken_requests:rate2m > 0
        for: 1m
        labels: { severity: ticket }
        annotations:
          summary: The event loop of {{ $labels.service }} runs {{ $value | humanizeDuration }} late
          runbook: docs/runbooks.md#eventlooplag

      - alert: PoolSaturated
        expr: |
          sum by (service, instance) (db_client_connection_pending_requests) > 0
          unless on () lab:broken_requests:rate2m > 0
        for: 1m
        labels: { severity: ticket }
        annotations:
          summary: '{{ $value }} queries of {{ $labels.service }} are waiting for a connection'
          runbook: docs/runbooks.md#poolsaturated

      # Every replica reports the same queue, hence max.
      - alert: JobBacklog
        expr: |
          max by (service) (orders_jobs_backlog{queue="deliveries"}) > 50
          unless on () lab:broken_requests:rate2m > 0
        for: 2m
        labels: { severity: ticket }
        annotations:
          summary: '{{ $value }} orders are waiting for delivery'
          runbook: docs/runbooks.md#jobbacklog

      - alert: DeadLetters
        expr: max by (service, queue) (orders_jobs_backlog{queue=~".+-dead"}) > 0
        for: 1m
        labels: { severity: ticket }
        annotations:
          summary: '{{ $value }} jobs ran out of attempts, and wait in {{ $labels.queue }}'
          runbook: docs/runbooks.md#deadletters

  - name: telemetry
    rules:
      - alert: CollectorDown
        expr: up{job="service-metrics"} == 0
        for: 30s
        labels: { severity: page, service: jaeger }
        annotations:
          summary: Prometheus cannot reach Jaeger, so no other alert can be trusted
          runbook: docs/runbooks.md#collectordown

      - alert: TelemetryDropped
        expr: service:telemetry_dropped:rate1m > 0 unless on () lab:broken_requests:rate2m > 0
        for: 30s
        labels: { severity: ticket }
        annotations:
          summary: '{{ $labels.service }} drops {{ $value | humanize }} spans, logs or points a second'
          runbook: docs/runbooks.md#telemetrydropped

  # The long window says that it matters; the short one says that it is still going on.
  - name: error-budget
    rules:
      - alert: ErrorBudgetFastBurn
        expr: slo:burn_rate:1h > 14.4 and slo:burn_rate:5m > 14.4
        for: 2m
        labels: { severity: page }
        annotations:
          summary: The error budget burns {{ $value | humanize }} times too fast, over the last hour
          runbook: docs/runbooks.md#errorbudgetfastburn

      - alert: ErrorBudgetSlowBurn
        expr: slo:burn_rate:6h > 6 and slo:burn_rate:30m > 6
        for: 15m
        labels: { severity: ticket }
        annotations:
          summary: The error budget burns {{ $value | humanize }} times too fast, over the last six hours
          runbook: docs/runbooks.md#errorbudgetslowburn
