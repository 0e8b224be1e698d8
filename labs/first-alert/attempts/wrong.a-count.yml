# Fails: It pages at night too, when all of 6 requests a minute fail
# A number that suits the day.
groups:
  - name: gateway
    rules:
      - alert: GatewayErrors
        expr: |
          sum(increase(http_server_request_duration_seconds_count{service="gateway", http_response_status_code=~"5.."}[5m])) > 2000
        for: 2m
        labels: { severity: page }
