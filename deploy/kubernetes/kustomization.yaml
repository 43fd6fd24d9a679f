# Name your image below, and create the secret "leadoff" as docs/production.md shows.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [redis.yaml, follower.yaml, pusher.yaml]
# Uncomment this to update the model each night. It needs storage that several nodes can mount at once.
# components: [nightly]
images:
  - name: leadoff
    newName: leadoff
    newTag: latest
