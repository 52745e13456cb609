global:
  scrape_interval: 5s

scrape_configs:
  - job_name: hearth
    metrics_path: /__hearth/metrics
    static_configs:
      - targets:
          - gateway:5173
          - plugin:9464
          - resolver:9464
          - transform:9464
          - watcher:9464
          - cache-1:9464
          - cache-2:9464
          - hub:9464
    relabel_configs:
      - source_labels: [__address__]
        regex: "(.*):.*"
        target_label: service
