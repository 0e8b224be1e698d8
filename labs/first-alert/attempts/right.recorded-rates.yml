# Recording rules, a short window that must stay bad, and a ticket for less.
groups:
  - name: rates
    rules:
      - record: service:requests:rate2m
        expr: sum by (service) (rate(http_server_request_duration_seconds_count[2m]))
      - record: service:errors:rate2m
        expr: sum by (service) (rate(http_server_request_duration_seconds_count{http_response_status_code=~"5.*"}[2m]))
      - alert: Outage
        expr: service:errors:rate2m{service="gateway"} / service:requests:rate2m > 0.1
        for: 5m
        labels: { severity: page }
      - alert: SomeErrors
        expr: service:errors:rate2m > 0
        labels: { severity: ticket }
