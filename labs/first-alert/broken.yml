# The counter has the labels service, instance and
# http_response_status_code. Keep `severity: page`.
groups:
  - name: gateway
    rules:
      - alert: GatewayErrors
        expr: |
          increase(
            http_server_request_duration_seconds_count{
              service="gateway", http_response_status_code="500"
            }[5m]
          ) > 0
        labels:
          severity: page
        annotations:
          summary: The gateway is failing requests
