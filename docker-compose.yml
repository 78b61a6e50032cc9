# A lexkin cluster on one host: docker compose build && docker compose up --detach --scale parser=8
# Set LEXKIN_REDIS_PASSWORD first. docs/operations.md is the manual.

x-broker: &broker
  LEXKIN_BROKER: redis://:${LEXKIN_REDIS_PASSWORD:-change-me}@redis:6379/0

x-lexkin: &lexkin
  image: lexkin:local
  pull_policy: never
  init: true
  restart: unless-stopped

x-worker-environment: &worker-environment
  <<: *broker
  LEXKIN_METRICS_HOST: 0.0.0.0
  LEXKIN_METRICS_PORT: "9100"

x-worker: &worker
  <<: *lexkin
  environment: *worker-environment
  depends_on:
    redis: {condition: service_healthy}
  stop_grace_period: 5m  # SIGTERM lets the current job finish
  healthcheck:
    test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:9100/metrics')"]
    interval: 15s
    timeout: 10s
    start_period: 30s

services:
  tokenizer:
    <<: *worker
    build: {context: ., dockerfile: deploy/Dockerfile}  # the image of all five services
    command: [lexkin, worker, tokenizer]

  morph:
    <<: *worker
    command: [lexkin, worker, morph]

  parser:
    <<: *worker
    command: [lexkin, worker, parser]

  semantics:
    <<: *worker
    command: [lexkin, worker, semantics]
    environment:
      <<: *worker-environment
      LEXKIN_DATA_DIR: /data
      LEXKIN_MEMORY_LIMIT: ${LEXKIN_MEMORY_LIMIT:-3GB}
    volumes: ["workspaces:/data"]

  explorer:
    <<: *lexkin
    command: [lexkin, serve, "/data/${LEXKIN_CORPUS:-corpus}"]
    environment:
      LEXKIN_HOST: 0.0.0.0
      LEXKIN_PORT: "8000"
      LEXKIN_ALLOWED_HOST: localhost
      LEXKIN_WAIT: "1"
    ports: ["127.0.0.1:8000:8000"]
    volumes: ["workspaces:/data:ro"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/api/openapi.json')"]
      interval: 15s
      timeout: 10s
      start_period: 30s

  redis:
    image: redis:7.4-alpine
    command:
      - redis-server
      - --port
      - "6379"
      - --requirepass
      - ${LEXKIN_REDIS_PASSWORD:-change-me}
      - --appendonly
      - "yes"
      - --save
      - ""
      - --maxmemory
      - ${LEXKIN_REDIS_MEMORY:-2gb}
      - --maxmemory-policy
      - noeviction
    environment:
      REDISCLI_AUTH: ${LEXKIN_REDIS_PASSWORD:-change-me}
    ports: ["127.0.0.1:6379:6379"]
    volumes: ["redis:/data"]
    restart: unless-stopped
    healthcheck:
      test: [CMD-SHELL, "redis-cli -p 6379 ping | grep -q PONG"]
      interval: 5s
      timeout: 5s

  redis-exporter:
    image: oliver006/redis_exporter:v1.66.0-alpine
    environment:
      REDIS_ADDR: redis://redis:6379
      REDIS_PASSWORD: ${LEXKIN_REDIS_PASSWORD:-change-me}
      REDIS_EXPORTER_WEB_LISTEN_ADDRESS: 0.0.0.0:9121
    depends_on: [redis]
    restart: unless-stopped
    healthcheck:
      test: [CMD, wget, -q, --spider, "http://127.0.0.1:9121/health"]
      interval: 15s

  prometheus:
    image: prom/prometheus:v2.53.3
    command:
      - --config.file=/etc/prometheus/compose.yml
      - --web.console.templates=/etc/prometheus/consoles
      - --storage.tsdb.path=/prometheus
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["./deploy/prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]
    restart: unless-stopped
    healthcheck:
      test: [CMD, wget, -q, --spider, "http://127.0.0.1:9090/-/healthy"]
      interval: 15s

  grafana:
    image: grafana/grafana:11.4.0
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_ANONYMOUS_ORG_ROLE: Viewer
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/lexkin.json
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ./deploy/grafana/provisioning:/etc/grafana/provisioning:ro
      - ./deploy/grafana/dashboards:/etc/grafana/dashboards:ro
    depends_on: [prometheus]
    restart: unless-stopped
    healthcheck:
      test: [CMD, wget, -q, --spider, "http://127.0.0.1:3000/api/health"]
      interval: 15s

volumes:
  workspaces:
  redis:
  prometheus:
