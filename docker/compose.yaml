# Both servers on one machine, to rehearse a deployment. Whoever runs that machine holds both key
# shares, so for real patients each organisation runs only its own half. See docs/deployment.md.
name: pmed

x-pmed: &pmed
  image: pmed:0.2.0
  pull_policy: never
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 30s
  ulimits: { core: 0 }

# Folders are mounted, not files, so that a certificate that is replaced is seen.
x-platform: &platform
  PMED_KEYS: /etc/pmed/keys/cp.key
  PMED_CSP_URL: https://csp:8443
  PMED_CSP_CA: /etc/pmed/keys/csp-ca.crt
  DATABASE_URL: postgres://pmed:${POSTGRES_PASSWORD:?put it in docker/.env}@postgres/pmed

x-tls: &tls
  PMED_LISTEN: 0.0.0.0:8443
  PMED_TLS_CERT: /etc/pmed/tls/tls.crt
  PMED_TLS_KEY: /etc/pmed/tls/tls.key

services:
  # The CP's half.
  cp:
    <<: *pmed
    command: [serve, cp, --no-worker]
    environment:
      <<: [*platform, *tls]
    volumes: ["./secrets/cp:/etc/pmed/keys:ro", "./secrets/cp-tls:/etc/pmed/tls:ro"]
    networks: [public, database, link]
    ports: ["127.0.0.1:${PMED_PORT:-8443}:8443"]
    depends_on: { postgres: { condition: service_healthy } }

  worker:
    <<: *pmed
    command: [serve, worker]
    environment: *platform
    volumes: ["./secrets/cp:/etc/pmed/keys:ro"]
    networks: [database, link]
    depends_on: { postgres: { condition: service_healthy } }

  postgres:
    image: ${POSTGRES_IMAGE:-docker.io/library/postgres:17-bookworm}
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
    image: pmed-csp:0.2.0
    environment:
      <<: *tls
      PMED_KEYS: /etc/pmed/keys/csp.key
    volumes: ["./secrets/csp:/etc/pmed/keys:ro", "./secrets/csp-tls:/etc/pmed/tls:ro"]
    networks: [link]

networks:
  public: {}
  database: { internal: true }
  link: { internal: true }

volumes:
  database: {}
