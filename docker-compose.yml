# Hearth as a cluster: each service in a container, on one event bus. docs/team.md explains the variables.
#
#   docker compose up        everything: the app on :5173, the hub on :5180, Grafana on :3000
#   docker compose up hub    only the hub and its two cache members
#
# The cluster's own ports have no authentication, and are never published.

x-hearth: &hearth
  build:
    context: .
    dockerfile: deploy/Dockerfile
  restart: unless-stopped
  init: true
  stop_grace_period: 20s
  environment: &environment
    HEARTH_MEMBERS: cache-1,cache-2
    HEARTH_JAVA_OPTIONS: -Xmx${HEARTH_HEAP:-1g} -XX:+UseSerialGC
  healthcheck:
    # Each service listens on its container's one address, which is what the container's own name gives.
    test: curl --fail --silent --noproxy '*' "http://$$(hostname):9464/__hearth/ready"
    interval: 5s
    timeout: 3s
    start_period: 90s

x-cache: &cache
  <<: *hearth
  environment:
    <<: *environment
    HEARTH_JAVA_OPTIONS: -Xmx${HEARTH_CACHE_HEAP:-2g}
    # Left empty, a token is made at the first start and printed once: see "docker compose logs cache-1 cache-2".
    HEARTH_HUB_ADMIN_TOKEN: ${HEARTH_HUB_ADMIN_TOKEN:-}

x-on-cluster: &on-cluster
  <<: *hearth
  depends_on:
    cache-1: { condition: service_healthy }
    cache-2: { condition: service_healthy }

x-workspace: &workspace
  <<: *on-cluster
  volumes:
    - ${HEARTH_PROJECT:-./examples/hello}:/project:ro
    - workspace-cache:/cache

services:
  gateway:
    <<: *workspace
    command: >-
      service gateway /project --cache-dir /cache --host gateway --port 5173 --allow-host gateway
      --cluster-host gateway --metrics-port 9464
    ports:
      - ${HEARTH_APP_ADDRESS:-127.0.0.1}:5173:5173

  plugin:
    <<: *workspace
    command: service plugin --cluster-host plugin --metrics-port 9464
    volumes:
      # Plugins write into the project, as the unplugin family does with its type declarations.
      - ${HEARTH_PROJECT:-./examples/hello}:/project:rw
      - workspace-cache:/cache

  resolver:
    <<: *workspace
    command: service resolver --cluster-host resolver --metrics-port 9464

  transform:
    <<: *workspace
    command: service transform --cluster-host transform --metrics-port 9464

  watcher:
    <<: *workspace
    command: service watcher --poll ${HEARTH_POLL:-0} --cluster-host watcher --metrics-port 9464

  cache-1:
    <<: *cache
    command: >-
      service cache --data-dir /data --workspace ${HEARTH_WORKSPACES:-app} --cluster-host cache-1 --metrics-port 9464
    volumes:
      - cache-1:/data

  cache-2:
    <<: *cache
    command: >-
      service cache --data-dir /data --workspace ${HEARTH_WORKSPACES:-app} --cluster-host cache-2 --metrics-port 9464
    volumes:
      - cache-2:/data

  hub:
    <<: *on-cluster
    command: service hub --host hub --port 5180 --cluster-host hub --metrics-port 9464
    ports:
      - ${HEARTH_HUB_ADDRESS:-127.0.0.1}:5180:5180

  prometheus:
    image: prom/prometheus:v2.53.0
    restart: unless-stopped
    volumes:
      - ./deploy/monitoring/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - prometheus:/prometheus
    ports:
      - 127.0.0.1:9090:9090
    healthcheck:
      test: wget --quiet --spider http://127.0.0.1:9090/-/ready
      interval: 5s

  grafana:
    image: grafana/grafana:11.1.0
    restart: unless-stopped
    depends_on:
      prometheus: { condition: service_healthy }
    environment:
      # There is no account, and so no password: whoever reaches the port may look, and change nothing.
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_AUTH_BASIC_ENABLED: "false"
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_ANONYMOUS_ORG_ROLE: Viewer
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
      GF_ANALYTICS_CHECK_FOR_PLUGIN_UPDATES: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/provisioning/dashboards/hearth.json
    volumes:
      - ./deploy/monitoring/grafana:/etc/grafana/provisioning:ro
      - grafana:/var/lib/grafana
    ports:
      - 127.0.0.1:3000:3000
    healthcheck:
      test: wget --quiet --spider http://127.0.0.1:3000/api/health
      interval: 5s

volumes:
  cache-1:
  cache-2:
  workspace-cache:
  prometheus:
  grafana:
