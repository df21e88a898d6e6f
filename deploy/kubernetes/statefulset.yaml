apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: spillover
  labels: {app.kubernetes.io/name: spillover}
spec:
  serviceName: spillover-instances
  replicas: 3
  # No instance needs another in order to start.
  podManagementPolicy: Parallel
  # All instances must run the same version and study, so a change never rolls out pod by pod.
  # Scale to 0, wait for the pods to go, and then apply it.
  updateStrategy: {type: OnDelete}
  minReadySeconds: 20
  selector:
    matchLabels: {app.kubernetes.io/name: spillover}
  template:
    metadata:
      labels: {app.kubernetes.io/name: spillover}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: spillover}
      containers:
        - name: spillover
          image: spillover
          args:
            - run
            - /etc/spillover/study.yaml
            - --kafka-config=/etc/spillover/kafka.properties
            - --data-dir=/var/lib/spillover
            # Static membership: a pod that comes back under its name takes up its own tasks.
            - --instance=$(POD_NAME)
            - --partitions=6
            - --host=0.0.0.0
            - --port=8080
            - --token-file=/run/secrets/spillover/token
          env:
            - name: POD_NAME
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
            - name: SPILLOVER_WEBHOOK
              valueFrom:
                secretKeyRef: {name: spillover, key: webhook, optional: true}
            - name: SPILLOVER_WEBHOOK_AUTHORIZATION
              valueFrom:
                secretKeyRef: {name: spillover, key: webhook-authorization, optional: true}
            - name: SPILLOVER_WEBHOOK_SECRET
              valueFrom:
                secretKeyRef: {name: spillover, key: webhook-secret, optional: true}
          ports:
            - {name: http, containerPort: 8080}
          # Liveness is green while stores are restored, so a long restore is never cut short.
          startupProbe:
            httpGet: {path: /health/live, port: http}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /health/live, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          # A rebalance touches all pods at once; a short one should not take the dashboard away.
          readinessProbe:
            httpGet: {path: /health/ready, port: http}
            periodSeconds: 5
            timeoutSeconds: 3
            failureThreshold: 6
          # Fits use every core that Java sees, which is the limit.
          resources:
            requests: {cpu: "2", memory: 3Gi}
            limits: {cpu: "2", memory: 3Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /var/lib/spillover}
            - {name: config, mountPath: /etc/spillover, readOnly: true}
            - {name: secrets, mountPath: /run/secrets/spillover, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: config
          configMap: {name: spillover}
        - name: secrets
          secret: {secretName: spillover, defaultMode: 288} # 0440
        - name: tmp
          emptyDir: {sizeLimit: 2Gi}
  volumeClaimTemplates:
    - apiVersion: v1
      kind: PersistentVolumeClaim
      metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 20Gi}
