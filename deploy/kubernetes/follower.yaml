apiVersion: apps/v1
kind: Deployment
metadata:
  name: leadoff-follower
spec:
  replicas: 2
  selector:
    matchLabels: {app: leadoff, role: follower}
  template:
    metadata:
      labels: {app: leadoff, role: follower}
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
            matchLabels: {app: leadoff, role: follower}
      containers:
        - name: leadoff
          image: leadoff
          args: [serve, --role, follower]
          envFrom:
            - secretRef: {name: leadoff}
          env:
            - name: LEADOFF_REDIS
              value: redis://:$(REDIS_PASSWORD)@leadoff-redis:6379
          ports:
            - {name: http, containerPort: 8080}
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            initialDelaySeconds: 5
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
