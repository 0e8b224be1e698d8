# Compose's DNS knows these names only while `--profile exporters` runs them. Without it there is no target, so none
# is down. The final dots stop a search of the host's own domains. No alert depends on them.
scrape_configs:
  - job_name: database-exporters
    scrape_interval: 15s
    dns_sd_configs:
      - { names: [postgres-exporter.], type: A, port: 9187 }
      - { names: [mongodb-exporter.], type: A, port: 9216 }
    relabel_configs:
      - { source_labels: [__meta_dns_name], regex: '(.*)\.', target_label: instance }
