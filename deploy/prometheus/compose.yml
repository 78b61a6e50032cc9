global: {scrape_interval: 5s, evaluation_interval: 15s}
rule_files: [alerts.yml]
scrape_configs:
  # Compose answers a service's name with the address of each replica.
  - job_name: lexkin
    dns_sd_configs:
      - {names: [tokenizer, morph, parser, semantics], type: A, port: 9100, refresh_interval: 10s}
  - job_name: redis
    static_configs:
      - targets: ["redis-exporter:9121"]
