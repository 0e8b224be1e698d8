# Short waits, so that a drill fits in a workshop. examples/ has timings for people on call.
route:
  receiver: inspector
  group_by: [alertname]
  group_wait: 5s
  group_interval: 10s
  repeat_interval: 5m

receivers:
  - name: inspector
    webhook_configs:
      - url: http://inspector:3005/api/alerts
        send_resolved: true

inhibit_rules:
  # Without the collector every service looks down.
  - source_matchers: ['alertname="CollectorDown"']
    target_matchers: ['alertname="ServiceDown"']
  # A service that is down explains its other symptoms.
  - source_matchers: ['alertname="ServiceDown"']
    target_matchers: ['alertname!="ServiceDown"']
    equal: [service]
  - source_matchers: ['alertname="ErrorBudgetFastBurn"']
    target_matchers: ['alertname="ErrorBudgetSlowBurn"']
