apiVersion: 1

datasources:
  - name: Prometheus
    uid: prometheus
    type: prometheus
    access: proxy
    url: http://prometheus:9090
    isDefault: true
    jsonData:
      # The services' export interval. $__rate_interval is at least four of these.
      timeInterval: 5s
      exemplarTraceIdDestinations:
        # A link to the Jaeger data source would open Explore, which viewers may not use.
        - name: trace_id
          url: ${JAEGER_UI_URL}/trace/$${__value.raw}
          urlDisplayLabel: Open in Jaeger

  - name: Jaeger
    uid: jaeger
    type: jaeger
    access: proxy
    url: http://jaeger:16686
