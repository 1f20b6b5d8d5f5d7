# From the repository's root:
#   docker build --file docker/Dockerfile --tag pmed:0.2.0 .
#   docker build --file docker/Dockerfile --tag pmed-csp:0.2.0 --target csp .

ARG BUILD_BASE=docker.io/library/rust:1.95-bookworm
# It has glibc, libssl 3 and the usual certificate authorities, and no shell.
ARG RUN_BASE=gcr.io/distroless/cc-debian12:nonroot

FROM ${BUILD_BASE} AS build
WORKDIR /src
COPY scripts/setup.sh scripts/
RUN scripts/setup.sh build
COPY . .
RUN --mount=type=cache,target=/usr/local/cargo/registry \
    --mount=type=cache,target=/src/target \
    cargo build --locked --release --package pmed --package pmed-csp \
    && install -D -t /out/bin target/release/pmed target/release/pmed-csp \
    && scripts/notices.sh /out/licences

FROM ${RUN_BASE} AS base
COPY --from=build /out/licences /usr/share/doc/pmed
USER 65532:65532
EXPOSE 8443 9090

FROM base AS csp
COPY --from=build /out/bin/pmed-csp /usr/local/bin/
ENTRYPOINT ["/usr/local/bin/pmed-csp"]

FROM base AS pmed
COPY --from=build /out/bin/pmed /usr/local/bin/
ENTRYPOINT ["/usr/local/bin/pmed"]
CMD ["--help"]
