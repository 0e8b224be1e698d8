# Fails: A flood of 404s pages nobody
# Takes a client's mistake for ours.
groups:
  - name: gateway
    rules:
      - alert: GatewayErrors
        expr: |
          sum(rate(http_server_request_duration_seconds_count{service="gateway", http_response_status_code!="200"}[2m]))
            / sum(rate(http_server_request_duration_seconds_count{service="gateway"}[2m])) > 0.1
        for: 5m
        labels: { severity: page }
