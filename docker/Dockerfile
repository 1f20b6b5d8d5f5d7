# From the repository's root: docker build --file docker/Dockerfile --tag pmed:0.1.0 .

FROM rust:1.95-bookworm AS build
WORKDIR /src
COPY scripts/setup.sh scripts/
RUN scripts/setup.sh build
COPY . .
RUN --mount=type=cache,target=/usr/local/cargo/registry \
    --mount=type=cache,target=/src/target \
    cargo build --locked --release --package pmed --package pmed-csp \
    && install -D -t /out/bin target/release/pmed target/release/pmed-csp \
    && scripts/notices.sh /out/licences

# It has glibc, libssl 3 and the usual certificate authorities, and no shell.
FROM gcr.io/distroless/cc-debian12:nonroot
COPY --from=build /out/bin/ /usr/local/bin/
COPY --from=build /out/licences /usr/share/doc/pmed
USER 65532:65532
EXPOSE 8443 9090
ENTRYPOINT ["/usr/local/bin/pmed"]
CMD ["--help"]
