# The dashboard and the routes. Any instance has all the results.
apiVersion: v1
kind: Service
metadata:
  name: spillover
  labels: {app.kubernetes.io/name: spillover}
spec:
  selector: {app.kubernetes.io/name: spillover}
  sessionAffinity: ClientIP
  ports:
    - {name: http, port: 8080, targetPort: http}
---
# A name for each pod, ready or not.
apiVersion: v1
kind: Service
metadata:
  name: spillover-instances
  labels: {app.kubernetes.io/name: spillover}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/name: spillover}
  ports:
    - {name: http, port: 8080, targetPort: http}
