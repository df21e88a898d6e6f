apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [statefulset.yaml, services.yaml, disruption-budget.yaml]
images:
  # Add newName: the image that you built and pushed.
  - {name: spillover, newTag: 0.4.0}
# Its name gets a hash of the files, so a container that restarts keeps the study that its pod began with.
configMapGenerator:
  - name: spillover
    files: [study.yaml, kafka.properties]
