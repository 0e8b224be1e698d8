# Fails: promtool can run the rules
# A bracket is missing.
groups:
  - name: gateway
    rules:
      - alert: GatewayErrors
        expr: |
          sum(rate(http_server_request_duration_seconds_count[5m]) > 1
        for: 2m
        labels: { severity: page }
