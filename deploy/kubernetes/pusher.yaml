apiVersion: apps/v1
kind: Deployment
metadata:
  name: leadoff-pusher
spec:
  replicas: 2
  selector:
    matchLabels: {app: leadoff, role: pusher}
  template:
    metadata:
      labels: {app: leadoff, role: pusher}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false # they would set LEADOFF_REDIS_PORT and the like
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app: leadoff, role: pusher}
      containers:
        - name: leadoff
          image: leadoff
          args: [serve, --role, pusher]
          envFrom:
            - secretRef: {name: leadoff}
          env:
            - name: LEADOFF_REDIS
              value: redis://:$(REDIS_PASSWORD)@leadoff-redis:6379
            # The Ingress is somewhere in the cluster. Narrow this to your pods' range if viewers have private addresses too.
            - name: LEADOFF_TRUSTED_PROXY
              value: 10.0.0.0/8,172.16.0.0/12,192.168.0.0/16,fc00::/7
          ports:
            - {name: http, containerPort: 8080}
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            initialDelaySeconds: 5
          # A pusher stays ready while Redis is unreachable, so that it can tell its clients.
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 2
          resources:
            requests: {cpu: 250m, memory: 256Mi}
            limits: {memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
---
apiVersion: v1
kind: Service
metadata:
  name: leadoff
spec:
  selector: {app: leadoff, role: pusher}
  ports:
    - {name: http, port: 80, targetPort: http}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: leadoff-pusher
spec:
  minAvailable: 1
  selector:
    matchLabels: {app: leadoff, role: pusher}
