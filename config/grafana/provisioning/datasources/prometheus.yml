apiVersion: 1
datasources:
- name: HumpControl
  # The dashboards name this uid.
  uid: hump-prometheus
  type: prometheus
  access: proxy
  url: http://127.0.0.1:9090
  editable: false
  jsonData:
    # Prometheus's scrape interval, from which Grafana works out $__rate_interval.
    timeInterval: 5s
