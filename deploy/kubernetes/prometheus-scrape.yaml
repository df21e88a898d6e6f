# Not a manifest: add this job to your Prometheus, and mount the token there.
scrape_configs:
  - job_name: spillover
    authorization: {credentials_file: /run/secrets/spillover/token}
    kubernetes_sd_configs:
      - role: pod
        namespaces: {names: [spillover]}
        selectors:
          - {role: pod, label: app.kubernetes.io/name=spillover}
    relabel_configs:
      # A pod's address changes when it is made anew; its name does not.
      - {source_labels: [__meta_kubernetes_pod_name], target_label: instance}
