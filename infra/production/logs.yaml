# Logs to OpenSearch, for the same program as router.yaml. See docs/production.md.
# Install the index template first. Without it, OpenSearch can refuse a line whose attribute has changed its type:
#   curl -X PUT "$OPENSEARCH_URL/_index_template/spanlab-logs" --json @infra/production/logs-template.json
# To find the lines of a trace:
#   curl "$OPENSEARCH_URL/spanlab-logs-*/_search?q=traceId:$TRACE_ID"
service:
  extensions: [basicauth]
  pipelines:
    logs:
      receivers: [otlp]
      processors: [memory_limiter]
      exporters: [opensearch]

extensions:
  basicauth:
    client_auth:
      username: logs
      password: ${env:OPENSEARCH_PASSWORD}

receivers:
  otlp:
    protocols:
      http:
        endpoint: 0.0.0.0:4318

processors:
  memory_limiter:
    check_interval: 1s
    limit_percentage: 80

exporters:
  # No queue. This exporter takes a refused connection for a permanent error, so a queue would acknowledge lines
  # and then drop them. Without one, a line is acknowledged only once OpenSearch has it.
  opensearch:
    http:
      endpoint: ${env:OPENSEARCH_URL}
      auth:
        authenticator: basicauth
    logs_index: spanlab-logs
    logs_index_time_format: yyyy-MM-dd
    timeout: 30s
    # Its retry sends again only the first line that failed, and then reports success for all.
    retry_on_failure:
      enabled: false
