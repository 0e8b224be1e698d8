# Every alert goes to email, and to the inspector. Mount the password at the path below.
route:
  receiver: inspector
  group_by: [alertname, service]
  group_wait: 30s
  group_interval: 5m
  repeat_interval: 4h
  routes:
    - receiver: email
      matchers: ['severity=~"page|ticket"']
      continue: true
    - receiver: inspector

receivers:
  - name: inspector
    webhook_configs:
      - url: http://inspector:3005/api/alerts
  - name: email
    email_configs:
      - to: on-call@example.com
        from: alerts@example.com
        smarthost: smtp.example.com:587
        auth_username: alerts@example.com
        auth_password_file: /run/secrets/smtp-password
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
