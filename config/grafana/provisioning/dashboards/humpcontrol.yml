apiVersion: 1
providers:
- name: HumpControl
  folder: HumpControl
  type: file
  disableDeletion: true
  allowUiUpdates: false
  options:
    path: /etc/grafana/dashboards
