apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: leadoff-model
spec:
  accessModes: [ReadWriteMany]
  resources:
    # The model is small, but a first update keeps a season's downloads beside it until it has succeeded.
    requests: {storage: 1Gi}
---
apiVersion: batch/v1
kind: CronJob
metadata:
  name: leadoff-update
spec:
  # The last games on the west coast are over by then, and the first in the east is hours away.
  schedule: "30 5 * * *"
  timeZone: America/New_York
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      backoffLimit: 3
      template:
        spec:
          restartPolicy: Never
          automountServiceAccountToken: false
          enableServiceLinks: false
          securityContext:
            runAsNonRoot: true
            fsGroup: 65532
            seccompProfile: {type: RuntimeDefault}
          containers:
            - name: update
              image: leadoff
              args: [update, /model/model.json.gz, --create, --fetch]
              volumeMounts:
                - {name: model, mountPath: /model}
              resources:
                requests: {cpu: 100m, memory: 128Mi}
                limits: {memory: 512Mi}
              securityContext:
                allowPrivilegeEscalation: false
                readOnlyRootFilesystem: true
                capabilities: {drop: [ALL]}
          volumes:
            - name: model
              persistentVolumeClaim: {claimName: leadoff-model}
