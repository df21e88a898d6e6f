apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [statefulset.yaml, services.yaml, disruption-budget.yaml]
images:
  # Add newName: the image that you built and pushed.
  - {name: spillover, newTag: 0.3.0}
configMapGenerator:
  - name: spillover
    files: [study.yaml, kafka.properties]
    # An edited study must not roll out pod by pod: all instances run the same one.
    options: {disableNameSuffixHash: true}
