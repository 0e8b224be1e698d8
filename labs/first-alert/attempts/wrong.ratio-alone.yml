# Fails: One error at night pages nobody
# One of ten requests is 10%.
groups:
  - name: gateway
    rules:
      - alert: GatewayErrors
        expr: |
          sum(rate(http_server_request_duration_seconds_count{service="gateway", http_response_status_code=~"5.."}[5m]))
            / sum(rate(http_server_request_duration_seconds_count{service="gateway"}[5m])) > 0.05
        for: 2m
        labels: { severity: page }
