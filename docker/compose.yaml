# One daemon: docker compose -f docker/compose.yaml up

services:
  amble:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    environment:
      AMBLE_TOKENS: "${AMBLE_TOKENS:?Amble needs a token. Make one with `openssl rand -hex 24 | sed s/^/AMBLE_TOKENS=/ >> docker/.env` and run this again. Clients and the viewer then need the secret in that file.}"
      AMBLE_DEMO: "true"
    ports:
      # For this machine alone. "8080:8080" lets others in.
      - "127.0.0.1:8080:8080"
    volumes:
      - amble-data:/var/lib/amble
    restart: unless-stopped
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

volumes:
  amble-data:
