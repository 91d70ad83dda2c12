# Two web nodes, a worker, PostgreSQL, Redis and Caddy. docs/deployment.md says what to put in .env.
x-curvis: &curvis
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 20s
  environment:
    CURVIS_URL: https://${CURVIS_DOMAIN:?set the host name that people will use}
    CURVIS_PROXY: "on"
    CURVIS_LOG: info
    CURVIS_SIGN_UP: ${CURVIS_SIGN_UP:-}
    CURVIS_METRICS_TOKEN: ${CURVIS_METRICS_TOKEN:-}
    CURVIS_OIDC_ISSUER: ${CURVIS_OIDC_ISSUER:-}
    CURVIS_OIDC_CLIENT_ID: ${CURVIS_OIDC_CLIENT_ID:-}
    CURVIS_OIDC_CLIENT_SECRET: ${CURVIS_OIDC_CLIENT_SECRET:-}
    DATABASE_URL: postgresql://curvis:${POSTGRES_PASSWORD:?set a password of letters and digits}@postgres/curvis
    REDIS_URL: redis://redis
  volumes:
    - data:/data
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }
  healthcheck:
    test: [CMD, node, -e, "fetch('http://127.0.0.1:3000/api/health').then(({ ok }) => process.exit(ok ? 0 : 1))"]
    interval: 10s
    start_period: 60s

x-web: &web
  <<: *curvis
  command: [serve]

services:
  web-1: *web
  web-2: *web

  worker:
    <<: *curvis
    command: [worker, --port, "3000"]

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: curvis
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set a password of letters and digits}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, curvis]
      interval: 5s
      start_period: 60s

  redis:
    image: redis:7.0
    restart: unless-stopped
    # It only passes news and counts requests, so nothing in it needs keeping.
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

  caddy:
    image: caddy:2
    restart: unless-stopped
    ports: ["80:80", "443:443"]
    environment:
      CURVIS_DOMAIN: ${CURVIS_DOMAIN:?set the host name that people will use}
      CURVIS_NODES: web-1:3000 web-2:3000
    volumes:
      - ./deploy/Caddyfile:/etc/caddy/Caddyfile:ro
      - caddy:/data
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:2019/config/"]
      interval: 10s
    depends_on:
      web-1: { condition: service_healthy }
      web-2: { condition: service_healthy }

volumes:
  data:
  postgres:
  caddy:
