# Stores whole traces by outcome: every failed one, every slow one, and a tenth of the rest.
# Span metrics are taken before sampling, so an exemplar can name a trace that was not kept.
service:
  pipelines:
    traces/kept:
      receivers: [forward/sampling]
      processors: [tail_sampling]
      exporters: [jaeger_storage_exporter]

processors:
  tail_sampling:
    # Counted from a trace's first span. Spans that come later follow the decision already made.
    decision_wait: ${env:JAEGER_DECISION_WAIT}
    num_traces: 50000
    decision_cache:
      sampled_cache_size: 100000
    policies:
      - name: errors
        type: status_code
        status_code:
          status_codes: [ERROR]
      - name: slow
        type: latency
        latency:
          threshold_ms: 1000
      - name: a-tenth-of-the-rest
        type: probabilistic
        probabilistic:
          sampling_percentage: 10
