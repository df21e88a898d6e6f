# One machine: Kafka, Spillover, Prometheus and Grafana. Ports are published on loopback only.
# docs/how-to/deploy-and-secure.md says how to make the two secrets.
services:
  kafka:
    image: apache/kafka:${KAFKA_VERSION:-4.1.0}
    restart: unless-stopped
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INSIDE://:19092,OUTSIDE://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,OUTSIDE://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,OUTSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-broker-api-versions.sh, --bootstrap-server, "kafka:19092"]
      interval: 20s
      timeout: 15s
      retries: 10

  spillover:
    build: {context: ../.., dockerfile: deploy/Dockerfile}
    image: spillover
    command:
      - run
      - /study/study.yaml
      - --bootstrap-servers=kafka:19092
      - --data-dir=/var/lib/spillover
      - --host=0.0.0.0
      - --token-file=/run/secrets/token
    depends_on:
      kafka: {condition: service_healthy}
    restart: unless-stopped
    stop_grace_period: 60s
    ports: ["127.0.0.1:8080:8080"]
    volumes:
      - ${STUDY_DIR:-../../examples/study}:/study:ro
      - spillover:/var/lib/spillover
    secrets: [token]
    mem_limit: 3g
    read_only: true
    # RocksDB unpacks its library here, and must be allowed to load it.
    tmpfs: ["/tmp:exec"]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - ../../monitoring/rules:/etc/prometheus/rules:ro
      - prometheus:/prometheus
    secrets: [token]

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    depends_on: [prometheus]
    ports: ["127.0.0.1:3000:3000"]
    environment:
      GF_SECURITY_ADMIN_PASSWORD__FILE: /run/secrets/grafana_password
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/pipeline.json
    volumes:
      - ./grafana/datasources.yaml:/etc/grafana/provisioning/datasources/spillover.yaml:ro
      - ./grafana/dashboards.yaml:/etc/grafana/provisioning/dashboards/spillover.yaml:ro
      - ../../monitoring/dashboards:/etc/grafana/dashboards:ro
      - grafana:/var/lib/grafana
    secrets: [grafana_password]

secrets:
  token: {file: ./secrets/token}
  grafana_password: {file: ./secrets/grafana_password}

volumes:
  kafka:
  spillover:
  prometheus:
  grafana:
