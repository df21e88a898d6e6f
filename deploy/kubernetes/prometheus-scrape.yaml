# Not a manifest: add this job to a Prometheus in the cluster, and mount the token there.
scrape_configs:
  - job_name: spillover
    authorization: {credentials_file: /run/secrets/spillover/token}
    # One target for each pod, under a name that outlasts it. The second "spillover" is the namespace.
    dns_sd_configs:
      - names: [_http._tcp.spillover-instances.spillover.svc.cluster.local]
