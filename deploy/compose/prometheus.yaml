global:
  scrape_interval: 15s
  evaluation_interval: 1m
rule_files: [rules/*.yaml]
scrape_configs:
  # One job for each study. The rules look for names that start with "spillover".
  - job_name: spillover
    authorization: {credentials_file: /run/secrets/token}
    static_configs:
      - targets: ["spillover:8080"]
