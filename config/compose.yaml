# Prometheus and Grafana for a service on this machine:
#   GRAFANA_ADMIN_PASSWORD=... docker compose -f config/compose.yaml up -d
# The service listens on loopback, so both share the host's network, and listen on loopback themselves.
name: humpcontrol

services:
  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    network_mode: host
    command:
    - --config.file=/etc/prometheus/prometheus.yml
    - --storage.tsdb.path=/prometheus
    - --storage.tsdb.retention.time=90d
    - --storage.tsdb.retention.size=10GB
    - --web.listen-address=127.0.0.1:9090
    volumes:
    - ./prometheus:/etc/prometheus:ro
    - prometheus:/prometheus
    # The scan shares this machine, and comes first.
    cpu_shares: 128
    mem_limit: 1g

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    network_mode: host
    depends_on: [prometheus]
    environment:
      GF_SERVER_HTTP_ADDR: 127.0.0.1
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_ADMIN_PASSWORD:?choose a password for the admin of Grafana}
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/operator.json
      # A yard's network seldom reaches the internet.
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
      GF_ANALYTICS_CHECK_FOR_PLUGIN_UPDATES: "false"
      GF_NEWS_NEWS_FEED_ENABLED: "false"
      GF_PLUGINS_PREINSTALL_DISABLED: "true"
      GF_SECURITY_DISABLE_GRAVATAR: "true"
    volumes:
    - ./grafana/provisioning:/etc/grafana/provisioning:ro
    - ./grafana/dashboards:/etc/grafana/dashboards:ro
    - grafana:/var/lib/grafana
    cpu_shares: 128
    mem_limit: 1g

volumes:
  prometheus:
  grafana:
