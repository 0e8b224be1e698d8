# Fails: An outage pages within ten minutes, without a break, and the page ends after it
# Divides the totals since the start, which remember an outage for hours.
groups:
  - name: gateway
    rules:
      - alert: GatewayErrors
        expr: |
          sum(http_server_request_duration_seconds_count{service="gateway", http_response_status_code=~"5.."})
            / sum(http_server_request_duration_seconds_count{service="gateway"}) > 0.05
        for: 2m
        labels: { severity: page }
