apiVersion: 1
providers:
  - {name: spillover, folder: Spillover, type: file, options: {path: /etc/grafana/dashboards}}
