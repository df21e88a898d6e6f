apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: spillover
  labels: {app.kubernetes.io/name: spillover}
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: spillover}
