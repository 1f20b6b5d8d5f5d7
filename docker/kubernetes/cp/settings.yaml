# What the CP's replicas and its workers must agree on.
apiVersion: v1
kind: ConfigMap
metadata:
  name: pmed-platform
data:
  PMED_CSP_URL: https://csp.example.org
  # Leave this out if the CSP's certificate is from a public authority.
  PMED_CSP_CA: /etc/pmed/keys/csp-ca.crt
  PMED_RETENTION_DAYS: "365"
  # This times 12, the most CPs and workers together, must stay under Postgres's max_connections.
  PMED_DATABASE_CONNECTIONS: "8"
