FROM debian:bookworm-slim AS build
RUN apt-get update \
    && apt-get install -y --no-install-recommends \
        gcc libc6-dev make pkg-config \
        libcjson-dev libgnutls28-dev libmicrohttpd-dev libpq-dev libsqlite3-dev libuv1-dev \
        libyaml-dev zlib1g-dev
WORKDIR /src
COPY . .
RUN make build/qseam && install -s build/qseam /usr/local/bin/qseam

FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends \
        libcjson1 libgnutls30 libmicrohttpd12 libpq5 libsqlite3-0 libuv1 libyaml-0-2 zlib1g \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --home-dir /var/lib/qseam --shell /usr/sbin/nologin qseam \
    && install -d -o qseam -g qseam /var/lib/qseam
COPY --from=build /usr/local/bin/qseam /usr/local/bin/qseam
# A number, so that Kubernetes can see that it is not root.
USER 10001:10001
WORKDIR /var/lib/qseam
VOLUME /var/lib/qseam
# This address is not loopback, so also set QSEAM_TOKEN_FILE or QSEAM_ALLOW_ANONYMOUS.
ENV QSEAM_LISTEN=0.0.0.0:8080 QSEAM_STORE=/var/lib/qseam/qseam.db
EXPOSE 8080
HEALTHCHECK --interval=15s --timeout=5s --start-period=10s CMD ["qseam", "health"]
ENTRYPOINT ["qseam"]
CMD ["serve"]
