# Both servers on one machine, to rehearse a deployment. Whoever runs that machine holds both key
# shares, so for real patients each organisation runs only its own half. See docs/deployment.md.
name: pmed

x-pmed: &pmed
  image: pmed:0.1.0
  pull_policy: never
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 30s
  ulimits: { core: 0 }

x-platform: &platform
  PMED_KEYS: /run/secrets/cp_key
  PMED_CSP_URL: https://csp:8443
  PMED_CSP_CA: /run/secrets/csp_authority
  DATABASE_URL: postgres://pmed:${POSTGRES_PASSWORD:?put it in docker/.env}@postgres/pmed

services:
  # The CP's half.
  cp:
    <<: *pmed
    command: [serve, cp, --no-worker]
    environment:
      <<: *platform
      PMED_LISTEN: 0.0.0.0:8443
      PMED_TLS_CERT: /run/secrets/cp_certificate
      PMED_TLS_KEY: /run/secrets/cp_certificate_key
    secrets: [cp_key, csp_authority, cp_certificate, cp_certificate_key]
    networks: [public, database, link]
    ports: ["127.0.0.1:8443:8443"]
    depends_on: { postgres: { condition: service_healthy } }

  worker:
    <<: *pmed
    command: [serve, worker]
    environment: *platform
    secrets: [cp_key, csp_authority]
    networks: [database, link]
    depends_on: { postgres: { condition: service_healthy } }

  postgres:
    image: postgres:17-bookworm
    restart: unless-stopped
    environment:
      POSTGRES_USER: pmed
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?put it in docker/.env}
    volumes: ["database:/var/lib/postgresql/data"]
    networks: [database]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=pmed]
      interval: 2s
      retries: 30

  # The CSP's half. It shares the network `link` with the other, and nothing else.
  csp:
    <<: *pmed
    command: [serve, csp]
    environment:
      PMED_KEYS: /run/secrets/csp_key
      PMED_LISTEN: 0.0.0.0:8443
      PMED_TLS_CERT: /run/secrets/csp_certificate
      PMED_TLS_KEY: /run/secrets/csp_certificate_key
    secrets: [csp_key, csp_certificate, csp_certificate_key]
    networks: [link]

networks:
  public: {}
  database: { internal: true }
  link: { internal: true }

volumes:
  database: {}

# Compose keeps a file's owner and mode: give these to user 65532, with mode 600.
secrets:
  cp_key: { file: secrets/cp/cp.key }
  cp_certificate: { file: secrets/cp/tls.crt }
  cp_certificate_key: { file: secrets/cp/tls.key }
  csp_authority: { file: secrets/cp/csp-ca.crt }
  csp_key: { file: secrets/csp/csp.key }
  csp_certificate: { file: secrets/csp/tls.crt }
  csp_certificate_key: { file: secrets/csp/tls.key }
