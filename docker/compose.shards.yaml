# Three daemons behind HAProxy: docker compose -f docker/compose.shards.yaml up
#
# Each daemon has a port of its own, so that one which takes over a dead one's address is never taken for it.
# Those ports are for the operator: a world that is created through one may be where the proxy never looks.

x-confined: &confined
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-daemon: &daemon
  <<: *confined
  build:
    context: ..
    dockerfile: docker/Dockerfile

x-settings: &settings
  AMBLE_TOKENS: "${AMBLE_TOKENS:?Amble needs a token. Make one with `openssl rand -hex 24 | sed s/^/AMBLE_TOKENS=/ >> docker/.env` and run this again. Clients and the viewer then need the secret in that file.}"

services:
  proxy:
    <<: *confined
    build:
      context: ..
      dockerfile: docker/Dockerfile
      target: proxy
    environment:
      PROXY_LISTEN: 0.0.0.0:8080
      PROXY_PINS: /etc/amble-proxy/pins.map
      PROXY_DNS: 127.0.0.11:53 # Docker's own
      SHARD_1: amble1:8081
      SHARD_2: amble2:8082
      SHARD_3: amble3:8083
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["./proxy:/etc/amble-proxy:ro"]

  amble1:
    <<: *daemon
    environment: { <<: *settings, AMBLE_LISTEN: "0.0.0.0:8081" }
    ports: ["127.0.0.1:8081:8081"]
    volumes: ["shard1:/var/lib/amble"]

  amble2:
    <<: *daemon
    environment: { <<: *settings, AMBLE_LISTEN: "0.0.0.0:8082" }
    ports: ["127.0.0.1:8082:8082"]
    volumes: ["shard2:/var/lib/amble"]

  amble3:
    <<: *daemon
    environment: { <<: *settings, AMBLE_LISTEN: "0.0.0.0:8083" }
    ports: ["127.0.0.1:8083:8083"]
    volumes: ["shard3:/var/lib/amble"]

volumes:
  shard1:
  shard2:
  shard3:
