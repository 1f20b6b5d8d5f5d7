# For the second organisation's cluster. It needs the secrets pmed-csp-keys and pmed-csp-tls.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: pmed-csp
spec:
  selector:
    matchLabels: { app: pmed-csp }
  template:
    metadata:
      labels: { app: pmed-csp }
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
        - name: csp
          image: pmed-csp:0.2.0
          env:
            - { name: PMED_KEYS, value: /etc/pmed/keys/csp.key }
            - { name: PMED_METRICS_LISTEN, value: "0.0.0.0:9090" }
            - { name: PMED_ALLOW_PLAIN_METRICS, value: "true" }
            - { name: PMED_LISTEN, value: "0.0.0.0:8443" }
            - { name: PMED_TLS_CERT, value: /etc/pmed/tls/tls.crt }
            - { name: PMED_TLS_KEY, value: /etc/pmed/tls/tls.key }
          ports:
            - { name: https, containerPort: 8443 }
            - { name: metrics, containerPort: 9090 }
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
            requests: { cpu: "2", memory: 256Mi }
            limits: { memory: 4Gi }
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
          secret: { secretName: pmed-csp-keys, defaultMode: 288 }
        - name: tls
          secret: { secretName: pmed-csp-tls, defaultMode: 288 }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: pmed-csp
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: pmed-csp }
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
  name: pmed-csp
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: pmed-csp }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: pmed-csp
spec:
  podSelector:
    matchLabels: { app: pmed-csp }
  # The CSP opens no connection of its own.
  policyTypes: [Ingress, Egress]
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
  name: pmed-csp
spec:
  type: LoadBalancer
  # Keeps the caller's address, for the limits per address.
  externalTrafficPolicy: Local
  # Replace this with the addresses that the CP's operator calls from.
  loadBalancerSourceRanges: [192.0.2.0/24]
  selector: { app: pmed-csp }
  ports:
    - { name: https, port: 443, targetPort: https }
