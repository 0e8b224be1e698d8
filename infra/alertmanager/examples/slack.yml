# Every alert goes to Slack, and to the inspector. Mount the webhook's URL at the path below.
route:
  receiver: inspector
  group_by: [alertname, service]
  group_wait: 30s
  group_interval: 5m
  repeat_interval: 4h
  routes:
    - receiver: slack
      matchers: ['severity=~"page|ticket"']
      continue: true
    - receiver: inspector

receivers:
  - name: inspector
    webhook_configs:
      - url: http://inspector:3005/api/alerts
  - name: slack
    slack_configs:
      - api_url_file: /run/secrets/slack-webhook-url
        channel: '#alerts'
        title: '{{ .CommonLabels.alertname }} is {{ .Status }}'
        text: '{{ range .Alerts }}{{ .Annotations.summary }} ({{ .Annotations.runbook }}){{ "\n" }}{{ end }}'
        send_resolved: true

# As in ../alertmanager.yml, which this file replaces.
inhibit_rules:
  - source_matchers: ['alertname="CollectorDown"']
    target_matchers: ['alertname="ServiceDown"']
  - source_matchers: ['alertname="ServiceDown"']
    target_matchers: ['alertname!="ServiceDown"']
    equal: [service]
  - source_matchers: ['alertname="ErrorBudgetFastBurn"']
    target_matchers: ['alertname="ErrorBudgetSlowBurn"']
