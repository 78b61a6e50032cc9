# For `lexkin run --metrics-port P`: link the workspace's targets.json into this folder.
global: {scrape_interval: 2s, evaluation_interval: 15s}
rule_files: [alerts.yml]
scrape_configs:
  - job_name: lexkin
    file_sd_configs:
      - {files: [targets.json], refresh_interval: 2s}
