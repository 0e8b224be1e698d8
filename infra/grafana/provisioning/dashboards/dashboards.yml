apiVersion: 1

providers:
  - name: Spanlab
    type: file
    disableDeletion: true
    options:
      path: /etc/grafana/dashboards
