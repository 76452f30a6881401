# A gateway, its PostgreSQL and a proxy that obtains its own certificate. docs/operate/deploy.md has the steps.
name: sluice

services:
  gateway:
    build: .
    environment:
      DATABASE_URL: postgres://sluice:${DATABASE_PASSWORD:?set it in .env}@database/sluice
      SLUICE_TRUSTED_PROXIES: 172.30.86.2
    volumes:
      - gateway:/var/lib/sluice
    networks: [front, back]
    depends_on:
      database:
        condition: service_healthy
    restart: unless-stopped
    init: true
    # It lets running requests finish before it stops.
    stop_grace_period: 90s
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    ulimits:
      nofile: 65536
      # A core file would hold keys and card numbers.
      core: 0

  database:
    image: postgres:17
    environment:
      POSTGRES_USER: sluice
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    networks: [back]
    healthcheck:
      # Over TCP, because the server that sets up a new volume listens on its socket alone.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, sluice]
      interval: 2s
      retries: 30
    restart: unless-stopped
    shm_size: 256mb
    stop_grace_period: 60s

  proxy:
    image: caddy:2
    environment:
      GATEWAY_HOST: ${GATEWAY_HOST:?set it in .env}
      GATEWAY_UPSTREAM: gateway:8080
    ports: ["80:80", "443:443"]
    volumes:
      - ./deploy/Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data
    networks:
      front:
        # Fixed, because the gateway believes X-Forwarded-For from this address alone.
        ipv4_address: 172.30.86.2
    restart: unless-stopped

networks:
  front:
    ipam:
      config:
        - subnet: 172.30.86.0/24
          ip_range: 172.30.86.128/25
          gateway: 172.30.86.1
  back:
    internal: true

volumes:
  gateway:
  database:
  certificates:
