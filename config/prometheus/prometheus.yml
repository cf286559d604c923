# Scrapes a service on the same machine. docs/commissioning/monitoring.md says how to reach one elsewhere.
global:
  # Grafana's data source must name the same interval.
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files:
- rules.yml

scrape_configs:
- job_name: humpcontrol
  static_configs:
  - targets: ["127.0.0.1:5080"]
  # For a site with a `tokens` file of its own, or on another machine, give Prometheus a viewer's token:
  # authorization:
  #   credentials_file: viewer.token

# Alerts show in Prometheus and on the dashboards. To send them to people, name an Alertmanager:
# alerting:
#   alertmanagers:
#   - static_configs:
#     - targets: ["127.0.0.1:9093"]
