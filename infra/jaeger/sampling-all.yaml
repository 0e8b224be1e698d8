# Stores every trace, so that every exemplar and every link opens.
service:
  pipelines:
    traces/kept:
      receivers: [forward/sampling]
      exporters: [jaeger_storage_exporter]
