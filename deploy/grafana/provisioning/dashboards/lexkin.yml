apiVersion: 1
providers:
  - {name: lexkin, type: file, options: {path: /etc/grafana/dashboards}}
