apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources: [update.yaml]
patches:
  - path: use-model.yaml
    target: {kind: Deployment, name: leadoff-(follower|pusher)}
