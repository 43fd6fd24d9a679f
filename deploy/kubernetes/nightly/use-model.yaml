# This makes followers and pushers read the model from the volume that the CronJob writes.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: follower-and-pusher
spec:
  template:
    spec:
      securityContext:
        fsGroup: 65532
      initContainers:
        - name: first-model
          image: leadoff
          args: [update, /model/model.json.gz, --create]
          volumeMounts:
            - {name: model, mountPath: /model}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
      containers:
        - name: leadoff
          env:
            - {name: LEADOFF_MODEL, value: /model/model.json.gz}
          volumeMounts:
            - {name: model, mountPath: /model, readOnly: true}
      volumes:
        - name: model
          persistentVolumeClaim: {claimName: leadoff-model}
