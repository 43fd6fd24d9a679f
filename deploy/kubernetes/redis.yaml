# One Redis with a disk. For failover, point LEADOFF_REDIS at Sentinels or a cluster instead.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: leadoff-redis
spec:
  serviceName: leadoff-redis
  selector:
    matchLabels: {app: leadoff-redis}
  template:
    metadata:
      labels: {app: leadoff-redis}
    spec:
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, runAsUser: 999, fsGroup: 999}
      containers:
        - name: redis
          image: redis:7.4-alpine
          args: [--appendonly, "yes", --maxmemory-policy, noeviction, --requirepass, $(REDIS_PASSWORD)]
          env:
            - name: REDIS_PASSWORD
              valueFrom:
                secretKeyRef: {name: leadoff, key: REDIS_PASSWORD}
          ports:
            - {name: redis, containerPort: 6379}
          readinessProbe:
            tcpSocket: {port: redis}
          volumeMounts:
            - {name: data, mountPath: /data}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 5Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: leadoff-redis
spec:
  selector: {app: leadoff-redis}
  ports:
    - {name: redis, port: 6379}
