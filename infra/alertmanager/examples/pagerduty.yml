# Pages go to PagerDuty, and every alert to the inspector. Mount the key at the path below.
route:
  receiver: inspector
  group_by: [alertname, service]
  group_wait: 30s
  group_interval: 5m
  repeat_interval: 4h
  routes:
    - receiver: pagerduty
      matchers: ['severity="page"']
      continue: true
    - receiver: inspector

receivers:
  - name: inspector
    webhook_configs:
      - url: http://inspector:3005/api/alerts
  - name: pagerduty
    pagerduty_configs:
      - routing_key_file: /run/secrets/pagerduty-routing-key
        description: '{{ .CommonAnnotations.summary }}'
        severity: critical
        details:
          runbook: '{{ .CommonAnnotations.runbook }}'

# As in ../alertmanager.yml, which this file replaces.
inhibit_rules:
  - source_matchers: ['alertname="CollectorDown"']
    target_matchers: ['alertname="ServiceDown"']
  - source_matchers: ['alertname="ServiceDown"']
    target_matchers: ['alertname!="ServiceDown"']
    equal: [service]
  - source_matchers: ['alertname="ErrorBudgetFastBurn"']
    target_matchers: ['alertname="ErrorBudgetSlowBurn"']
