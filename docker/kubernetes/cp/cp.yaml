# The web app and the API. It needs the secrets pmed-cp-keys, pmed-cp-tls and pmed-database.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: pmed-cp
spec:
  # One more at a time, for the database's connections: see settings.yaml.
  strategy:
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  selector:
    matchLabels: { app: pmed-cp }
  template:
    metadata:
      labels: { app: pmed-cp }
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
        - name: cp
          image: pmed:0.2.0
          args: [serve, cp, --no-worker]
          envFrom:
            - configMapRef: { name: pmed-platform }
            - secretRef: { name: pmed-database }
          env:
            - { name: PMED_KEYS, value: /etc/pmed/keys/cp.key }
            - { name: PMED_METRICS_LISTEN, value: "0.0.0.0:9090" }
            - { name: PMED_ALLOW_PLAIN_METRICS, value: "true" }
            - { name: PMED_LISTEN, value: "0.0.0.0:8443" }
            - { name: PMED_TLS_CERT, value: /etc/pmed/tls/tls.crt }
            - { name: PMED_TLS_KEY, value: /etc/pmed/tls/tls.key }
          ports:
            - { name: https, containerPort: 8443 }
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
          # Time for the load balancer to stop sending connections here.
          lifecycle:
            preStop:
              sleep: { seconds: 5 }
          resources:
            requests: { cpu: 500m, memory: 256Mi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: keys, mountPath: /etc/pmed/keys, readOnly: true }
            - { name: tls, mountPath: /etc/pmed/tls, readOnly: true }
      # Mode 288 is 0440: root and the pod's own group.
      volumes:
        - name: keys
          secret: { secretName: pmed-cp-keys, defaultMode: 288 }
        - name: tls
          secret: { secretName: pmed-cp-tls, defaultMode: 288 }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: pmed-cp
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: pmed-cp }
  minReplicas: 2
  maxReplicas: 4
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 60 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: pmed-cp
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: pmed-cp }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: pmed-cp
spec:
  podSelector:
    matchLabels: { app: pmed-cp }
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: https }]
    - ports: [{ port: metrics }]
      from:
        - namespaceSelector:
            matchLabels: { kubernetes.io/metadata.name: monitoring }
---
apiVersion: v1
kind: Service
metadata:
  name: pmed-cp
spec:
  type: LoadBalancer
  # Keeps the caller's address, for the limits per address.
  externalTrafficPolicy: Local
  selector: { app: pmed-cp }
  ports:
    - { name: https, port: 443, targetPort: https }
