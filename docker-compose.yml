# `docker compose up`, then open http://localhost:3000. docs/monitoring.md lists the settings.
# It needs Docker Engine 25 and Compose 2.24.1, for `start_interval`.
# Ports are published on loopback. SPANLAB_BIND=0.0.0.0 shares those that a room needs: see docs/sharing.md.
name: spanlab

x-telemetry: &telemetry
  HOST: 0.0.0.0
  OTEL_EXPORTER_OTLP_ENDPOINT: http://jaeger:4318
  OTEL_METRIC_EXPORT_INTERVAL: '5000'
  OTEL_BSP_SCHEDULE_DELAY: '500'
  OTEL_BLRP_SCHEDULE_DELAY: '500'
  OTEL_NODE_RESOURCE_DETECTORS: host,process

x-addresses:
  - &gateway-url http://gateway-lb:3001
  - &orders-url http://orders-lb:3002
  - &leaderboard-url http://leaderboard-lb:3003
  - &partners-url http://partners:3004
  - &inspector-url http://inspector:3005
  - &sentry-dsn http://spanlab@inspector:3005/1
  - &database-url postgresql://spanlab:spanlab@postgres:5432/spanlab
  - &mongodb-uri mongodb://mongo:27017/spanlab
  - &jaeger-ui-url http://${SPANLAB_PUBLIC_HOST:-localhost}:${JAEGER_PORT:-16686}

# The `secrets` service makes the files. A value from the shell or from .env wins over its file.
x-lab-key: &lab-key
  LAB_KEY: ${LAB_KEY:-}
  LAB_KEY_FILE: /app/.secrets/lab.key

# As under `npm start`: left alone, V8 keeps doubling a busy process's young generation for minutes.
x-heap: &heap --max-semi-space-size=16

x-preloads:
  - &telemetry-preload --import=@spanlab/telemetry/register
  # Puts the labs into a service from outside. The shop runs without it.
  - &labs-preload --import=./apps/workshop/dist/preload.js

x-health: &health
  interval: 10s
  timeout: 5s
  retries: 6
  start_period: 2m
  start_interval: 1s

# `up` shows the output of `ready` alone. `docker compose logs NAME` has the others'.
x-server: &server
  attach: false
  restart: unless-stopped

x-built: &built
  build:
    context: .
    dockerfile: infra/Dockerfile
    target: services
  init: true
  user: node
  read_only: true

x-app: &app
  <<: [*server, *built]
  stop_grace_period: 30s
  healthcheck:
    <<: *health
    # The slim image has neither curl nor wget.
    test:
      - CMD
      - node
      - -e
      - "fetch('http://127.0.0.1:' + process.env.PORT + '/health/ready').then((r) => process.exit(r.ok ? 0: 1))"

x-healthy: &healthy
  condition: service_healthy

x-done: &done
  condition: service_completed_successfully

# A mount's `z` labels its files for SELinux hosts, and does nothing on others.
services:
  # Starts last, and prints the banner. It then stays, because `up` returns when all that it shows have ended.
  ready:
    <<: *built
    command: [sh, -c, 'trap "exit 0" TERM; printenv BANNER; sleep infinity & wait']
    environment:
      BANNER: |

        Spanlab is ready.

          Labs          http://${SPANLAB_PUBLIC_HOST:-localhost}:${WEB_PORT:-3000}/labs
          Shop          http://${SPANLAB_PUBLIC_HOST:-localhost}:${WEB_PORT:-3000}/shop
          API           http://${SPANLAB_PUBLIC_HOST:-localhost}:${GATEWAY_PORT:-3001}/api-docs
          Grafana       http://${SPANLAB_PUBLIC_HOST:-localhost}:${GRAFANA_PORT:-3030}
          Jaeger        http://${SPANLAB_PUBLIC_HOST:-localhost}:${JAEGER_PORT:-16686}
          Logs          http://${SPANLAB_PUBLIC_HOST:-localhost}:${LOGS_PORT:-9428}/select/vmui/
          Prometheus    http://localhost:${PROMETHEUS_PORT:-9090}
          Alertmanager  http://localhost:${ALERTMANAGER_PORT:-9093}

        To fix a lab, edit labs/ID/broken.ts in this folder, and check it on the lab's page.
        "docker compose logs NAME" shows a service's output. Ctrl-C or "docker compose stop" stops all.
    depends_on:
      web: *healthy
      prometheus: *healthy
      # The labs work without it.
      grafana: { <<: *healthy, required: false }

  # Makes this stack's keys at its first start, and ends.
  secrets:
    <<: *built
    attach: false
    command:
      [node, packages/service/dist/secrets/make-secrets.js, /app/.secrets/session.key, /app/.secrets/lab.key]
    volumes: ['secrets:/app/.secrets']

  web:
    <<: *app
    build: { context: ., dockerfile: infra/Dockerfile, target: web }
    environment:
      <<: *telemetry
      OTEL_SERVICE_NAME: web
      HOSTNAME: 0.0.0.0
      PORT: '3000'
      GATEWAY_URL: *gateway-url
      PARTNERS_URL: *partners-url
      INSPECTOR_URL: *inspector-url
      WORKSHOP_URL: http://workshop:3006
      SENTRY_DSN: *sentry-dsn
      JAEGER_UI_URL: *jaeger-ui-url
      LOGS_UI_URL: http://${SPANLAB_PUBLIC_HOST:-localhost}:${LOGS_PORT:-9428}
      GRAFANA_URL: http://${SPANLAB_PUBLIC_HOST:-localhost}:${GRAFANA_PORT:-3030}
      PROMETHEUS_UI_URL: http://localhost:${PROMETHEUS_PORT:-9090}
      SPANLAB_BIND: ${SPANLAB_BIND:-127.0.0.1}
      BROWSER_SPANS: ${BROWSER_SPANS:-}
    ports: ['${SPANLAB_BIND:-127.0.0.1}:${WEB_PORT:-3000}:3000']
    depends_on: { gateway: *healthy, workshop: *healthy }

  # Publishes the ports of the three services that --scale can multiply, and the reading routes of the logs.
  balancer:
    <<: *server
    image: nginxinc/nginx-unprivileged:1.28.0-alpine
    volumes: ['./infra/nginx:/etc/nginx/conf.d:ro,z']
    networks:
      default:
        aliases: [gateway-lb, orders-lb, leaderboard-lb]
    ports:
      - ${SPANLAB_BIND:-127.0.0.1}:${GATEWAY_PORT:-3001}:3001
      - 127.0.0.1:${ORDERS_PORT:-3002}:3002
      - 127.0.0.1:${LEADERBOARD_PORT:-3003}:3003
      - ${SPANLAB_BIND:-127.0.0.1}:${LOGS_PORT:-9428}:9428
    healthcheck:
      <<: *health
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:3001/health/balancer']

  gateway:
    <<: *app
    command: [node, *heap, *telemetry-preload, *labs-preload, apps/gateway/dist/main.js]
    environment:
      <<: [*telemetry, *lab-key]
      OTEL_SERVICE_NAME: gateway
      PORT: '3001'
      ORDERS_URL: *orders-url
      LEADERBOARD_URL: *leaderboard-url
      PARTNERS_URL: *partners-url
      DATABASE_URL: *database-url
      SESSION_SECRET: ${SESSION_SECRET:-}
      SESSION_SECRET_FILE: /app/.secrets/session.key
      RATE_LIMIT_FREE: ${RATE_LIMIT_FREE:-60}
      RATE_LIMIT_PRO: ${RATE_LIMIT_PRO:-600}
    volumes: ['secrets:/app/.secrets:ro']
    depends_on: { orders: *healthy, leaderboard: *healthy, balancer: *healthy, secrets: *done }

  orders:
    <<: *app
    command: [node, *heap, *telemetry-preload, *labs-preload, apps/orders/dist/main.js]
    environment:
      <<: *telemetry
      OTEL_SERVICE_NAME: orders
      PORT: '3002'
      DATABASE_URL: *database-url
      LEADERBOARD_URL: *leaderboard-url
      PARTNERS_URL: *partners-url
      SENTRY_DSN: *sentry-dsn
      SEED_PLAYERS: ${SEED_PLAYERS:-500}
    depends_on: { postgres: *healthy, partners: *healthy, leaderboard: *healthy, balancer: *healthy }

  leaderboard:
    <<: *app
    command: [node, *heap, *telemetry-preload, *labs-preload, apps/leaderboard/dist/main.js]
    environment:
      <<: *telemetry
      OTEL_SERVICE_NAME: leaderboard
      PORT: '3003'
      MONGODB_URI: *mongodb-uri
      SEED_PLAYERS: ${SEED_PLAYERS:-500}
      SEED_ITEMS: ${SEED_ITEMS:-200000}
    depends_on: { mongo: *healthy, jaeger: *healthy }

  partners:
    <<: *app
    command: [node, *heap, *telemetry-preload, *labs-preload, apps/partners/dist/main.js]
    environment:
      <<: *telemetry
      OTEL_SERVICE_NAME: partners
      PORT: '3004'
    ports: ['127.0.0.1:${PARTNERS_PORT:-3004}:3004']
    depends_on: { jaeger: *healthy }

  inspector:
    <<: *app
    command: [node, apps/inspector/dist/main.js]
    environment:
      HOST: 0.0.0.0
      PORT: '3005'
    ports: ['127.0.0.1:${INSPECTOR_PORT:-3005}:3005']

  workshop:
    <<: *app
    build: { context: ., dockerfile: infra/Dockerfile, target: workshop }
    environment:
      <<: *lab-key
      HOST: 0.0.0.0
      PORT: '3006'
      WEB_URL: http://web:3000
      GATEWAY_URL: *gateway-url
      ORDERS_URL: *orders-url
      LEADERBOARD_URL: *leaderboard-url
      PARTNERS_URL: *partners-url
      INSPECTOR_URL: *inspector-url
      DATABASE_URL: *database-url
      MONGODB_URI: *mongodb-uri
      SPANLAB_BIND: ${SPANLAB_BIND:-127.0.0.1}
      INCIDENTS: ${INCIDENTS:-}
      CHECKS_DIR: /app/.spanlab/checks
    # The folder, not its files: an editor that saves by renaming would leave a mounted file behind.
    volumes: ['./labs:/app/labs:ro,z', 'workshop:/app/.spanlab', 'secrets:/app/.secrets:ro']
    # An edit is compiled in /tmp and runs in this container. The lab server limits its time and its heap;
    # these stop what lies outside the heap from taking the host with it.
    tmpfs: ['/tmp:size=128m']
    mem_limit: 3g
    memswap_limit: 3g
    pids_limit: 1024
    ports: ['127.0.0.1:${WORKSHOP_PORT:-3006}:3006']
    depends_on: { inspector: *healthy, secrets: *done }

  traffic:
    <<: *built
    attach: false
    command: [node, apps/traffic/dist/main.js]
    environment:
      GATEWAY_URL: *gateway-url
      WEB_URL: http://web:3000
      TRAFFIC_PER_MINUTE: ${TRAFFIC_PER_MINUTE:-15}
      TRAFFIC_MINUTES: ${TRAFFIC_MINUTES:-480}
    depends_on: { web: *healthy }

  postgres:
    <<: *server
    image: postgres:18.4
    command: [postgres, -c, max_connections=300]
    environment:
      POSTGRES_USER: spanlab
      POSTGRES_PASSWORD: spanlab
      POSTGRES_DB: spanlab
    # Version 18 refuses a volume at /var/lib/postgresql/data.
    volumes: ['postgres:/var/lib/postgresql']
    healthcheck:
      <<: *health
      # Over TCP: the temporary server that sets up a new volume listens on the socket only.
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, spanlab]

  mongo:
    <<: *server
    # 8.x does not run on some recent Linux kernels (SERVER-121912).
    image: mongo:7.0.31
    command: [mongod, --bind_ip_all, --quiet, --wiredTigerCacheSizeGB, '0.25']
    volumes: ['mongo:/data/db']
    healthcheck:
      <<: *health
      # mongosh would cost a second of CPU a check, and reports usage to its vendor.
      test: [CMD, bash, -c, ': </dev/tcp/127.0.0.1/27017']

  jaeger:
    <<: *server
    image: jaegertracing/jaeger:2.12.0
    command:
      - --config=/etc/jaeger/jaeger.yaml
      - --config=/etc/jaeger/sampling-${SPANLAB_SAMPLING:-all}.yaml
      - --config=/etc/jaeger/forward${VENDOR_OTLP_URL:+-to-vendor}.yaml
    environment:
      JAEGER_DATA_DIR: /tmp/traces
      JAEGER_RETENTION: ${JAEGER_RETENTION:-24h}
      JAEGER_MEMORY_MIB: ${JAEGER_MEMORY_MIB:-1500}
      JAEGER_DECISION_WAIT: ${JAEGER_DECISION_WAIT:-20s}
      VENDOR_OTLP_URL: ${VENDOR_OTLP_URL:-}
      VENDOR_AUTHORIZATION: ${VENDOR_AUTHORIZATION:-none}
      # Stops Jaeger from tracing itself.
      OTEL_TRACES_SAMPLER: always_off
    # /tmp is the one folder that the image's user may write to.
    volumes: ['./infra/jaeger:/etc/jaeger:ro,z', 'jaeger:/tmp']
    ports:
      - ${SPANLAB_BIND:-127.0.0.1}:${JAEGER_PORT:-16686}:16686
      - 127.0.0.1:${OTLP_GRPC_PORT:-4317}:4317
      - 127.0.0.1:${OTLP_HTTP_PORT:-4318}:4318
    healthcheck:
      <<: *health
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:13133/status']
    depends_on:
      inspector: *healthy
      victoria-logs: { condition: service_started }

  prometheus:
    <<: *server
    image: prom/prometheus:v3.16.0
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
      - --storage.tsdb.retention.time=30d
      - --storage.tsdb.retention.size=2GB
      # The second puts a zero before a new counter, so that rates and totals include its first events.
      - --enable-feature=exemplar-storage,created-timestamp-zero-ingestion
      - --web.listen-address=0.0.0.0:9090
      - --web.external-url=http://localhost:${PROMETHEUS_PORT:-9090}
    volumes: ['./infra/prometheus:/etc/prometheus:ro,z', 'prometheus:/prometheus']
    ports: ['127.0.0.1:${PROMETHEUS_PORT:-9090}:9090']
    healthcheck:
      <<: *health
      test: [CMD, /bin/promtool, check, ready, '--url=http://127.0.0.1:9090']
    depends_on: { jaeger: *healthy, alertmanager: *healthy }

  alertmanager:
    <<: *server
    image: prom/alertmanager:v0.34.2
    command:
      - --config.file=/etc/alertmanager/alertmanager.yml
      - --storage.path=/alertmanager
      - --cluster.listen-address=
      - --web.listen-address=0.0.0.0:9093
      - --web.external-url=http://localhost:${ALERTMANAGER_PORT:-9093}
    volumes: ['./infra/alertmanager:/etc/alertmanager:ro,z', 'alertmanager:/alertmanager']
    ports: ['127.0.0.1:${ALERTMANAGER_PORT:-9093}:9093']
    healthcheck:
      <<: *health
      test: [CMD, /bin/amtool, config, show, '--alertmanager.url=http://127.0.0.1:9093']
    depends_on: { inspector: *healthy }

  # No health check: the image has no shell and no HTTP client. Jaeger retries until it answers.
  # No port either: the balancer publishes the routes that read.
  victoria-logs:
    <<: *server
    image: victoriametrics/victoria-logs:v1.52.0
    command:
      - -storageDataPath=/victoria-logs-data
      - -retentionPeriod=7d
      - -retention.maxDiskSpaceUsageBytes=2GiB
      - -httpListenAddr=0.0.0.0:9428
    volumes: ['victoria-logs:/victoria-logs-data']

  grafana:
    <<: *server
    image: grafana/grafana:12.3.1
    environment:
      JAEGER_UI_URL: *jaeger-ui-url
    volumes:
      - ./infra/grafana/grafana.ini:/etc/grafana/grafana.ini:ro,z
      - ./infra/grafana/provisioning/datasources:/etc/grafana/provisioning/datasources:ro,z
      - ./infra/grafana/provisioning/dashboards:/etc/grafana/provisioning/dashboards:ro,z
      - ./infra/grafana/dashboards:/etc/grafana/dashboards:ro,z
      - grafana:/var/lib/grafana
    ports: ['${SPANLAB_BIND:-127.0.0.1}:${GRAFANA_PORT:-3030}:3000']
    healthcheck:
      <<: *health
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:3000/api/health']
    depends_on: { prometheus: *healthy }

  postgres-exporter:
    <<: *server
    image: prometheuscommunity/postgres-exporter:v0.18.1
    profiles: [exporters]
    command: ['--web.listen-address=0.0.0.0:9187']
    environment:
      DATA_SOURCE_NAME: postgresql://spanlab:spanlab@postgres:5432/spanlab?sslmode=disable
    depends_on: { postgres: *healthy }

  mongodb-exporter:
    <<: *server
    image: percona/mongodb_exporter:0.47.2
    profiles: [exporters]
    command: ['--web.listen-address=0.0.0.0:9216', '--collector.diagnosticdata', '--collector.dbstats']
    environment:
      MONGODB_URI: *mongodb-uri
    depends_on: { mongo: *healthy }

volumes:
  postgres:
  mongo:
  jaeger:
  prometheus:
  alertmanager:
  victoria-logs:
  grafana:
  workshop:
  secrets:
