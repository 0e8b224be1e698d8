# The counter has the labels service, instance and
# http_response_status_code. Keep `severity: page`.
groups:
  - name: gateway
    rules:
      - record: gateway:requests:rate5m
        expr: |
          sum by (http_response_status_code) (rate(
            http_server_request_duration_seconds_count{
              service="gateway"
            }[5m]
          ))
      - record: gateway:errors:rate5m
        expr: sum(gateway:requests:rate5m{http_response_status_code=~"5.."})
      - alert: GatewayErrors
        expr: |
          gateway:errors:rate5m / sum(gateway:requests:rate5m) > 0.05
          and gateway:errors:rate5m * 300 > 5
        for: 2m
        labels:
          severity: page
        annotations:
          summary: The gateway is failing requests
