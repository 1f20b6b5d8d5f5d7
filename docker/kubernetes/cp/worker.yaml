# The workers, which compute queries. They need the secrets pmed-cp-keys and pmed-database.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: pmed-worker
spec:
  # One more at a time, for the database's connections: see settings.yaml.
  strategy:
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  selector:
    matchLabels: { app: pmed-worker }
  template:
    metadata:
      labels: { app: pmed-worker }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 35
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: worker
          image: pmed:0.2.0
          args: [serve, worker]
          envFrom:
            - configMapRef: { name: pmed-platform }
            - secretRef: { name: pmed-database }
          env:
            - { name: PMED_KEYS, value: /etc/pmed/keys/cp.key }
            - { name: PMED_METRICS_LISTEN, value: "0.0.0.0:9090" }
            - { name: PMED_ALLOW_PLAIN_METRICS, value: "true" }
            - { name: PMED_CONCURRENCY, value: "2" }
          ports:
            - { name: metrics, containerPort: 9090 }
          # Nothing is answered until the migrations have run.
          startupProbe:
            httpGet: { path: /healthz, port: metrics }
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: { path: /healthz, port: metrics }
            timeoutSeconds: 5
          readinessProbe:
            httpGet: { path: /readyz, port: metrics }
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            requests: { cpu: "2", memory: 256Mi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: keys, mountPath: /etc/pmed/keys, readOnly: true }
      # Mode 288 is 0440: root and the pod's own group.
      volumes:
        - name: keys
          secret: { secretName: pmed-cp-keys, defaultMode: 288 }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: pmed-worker
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: pmed-worker }
  minReplicas: 2
  maxReplicas: 8
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 60 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: pmed-worker
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: pmed-worker }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: pmed-worker
spec:
  podSelector:
    matchLabels: { app: pmed-worker }
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: metrics }]
      from:
        - namespaceSelector:
            matchLabels: { kubernetes.io/metadata.name: monitoring }
