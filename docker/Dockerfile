# Build from the repository's root: docker build -f docker/Dockerfile -t amble .
# `make docker-proof` runs these steps without Docker. It refuses instructions that it does not know.

FROM debian:bookworm-slim AS build
RUN apt-get update && apt-get install -y --no-install-recommends make
WORKDIR /src
COPY . .
RUN make deb && mv build/amble_*.deb /amble.deb


# The front of compose.shards.yaml.
FROM debian:bookworm-slim AS proxy
RUN apt-get update && apt-get install -y --no-install-recommends haproxy && rm -rf /var/lib/apt/lists/*
USER haproxy
EXPOSE 8080
CMD ["haproxy", "-W", "-db", "-f", "/etc/amble-proxy/haproxy.cfg"]


FROM debian:bookworm-slim AS daemon
COPY --from=build /amble.deb /tmp/amble.deb
# The user's id is fixed, so that a volume stays writable from one image to the next.
RUN useradd --uid 10001 --user-group --home-dir /var/lib/amble --shell /usr/sbin/nologin amble \
    && apt-get update && apt-get install -y --no-install-recommends /tmp/amble.deb \
    && rm -rf /tmp/amble.deb /var/lib/apt/lists/*
COPY docker/amble-health /usr/local/bin/amble-health
ENV AMBLE_LISTEN=0.0.0.0:8080 AMBLE_DB=/var/lib/amble/amble.db
USER 10001:10001
WORKDIR /var/lib/amble
VOLUME /var/lib/amble
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s CMD ["amble-health"]
ENTRYPOINT ["amble"]
CMD ["serve"]
