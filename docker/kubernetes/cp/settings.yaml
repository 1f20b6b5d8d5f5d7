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
  # In a rollout there are 12 CPs and workers at most, 2 more that start, and some that still drain.
  # This times 18 must stay under Postgres's max_connections, which is 100 by default.
  PMED_DATABASE_CONNECTIONS: "5"
