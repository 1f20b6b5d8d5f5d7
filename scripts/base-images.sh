#!/usr/bin/env bash
# Makes stand-ins for the three base images with debootstrap, for a machine that reaches no image
# registry. It needs root and podman. They are for `make containers`, not for a deployment.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# derive NAME [FLAG...]: builds the Dockerfile on standard input, unless the image is there.
derive() {
    podman image exists "$1" ||
        podman build --network host --tag "$1" "${@:2}" --file - "$scratch/context"
}

if ! podman image exists localhost/pmed-base-run; then
    debootstrap --variant=minbase --include=ca-certificates,libssl3 bookworm "$scratch/root" >/dev/null
    tar -C "$scratch/root" -c . | podman import - localhost/pmed-base-run
fi

mkdir "$scratch/context"
# A mirror's authority may be one that only this machine trusts.
cp /etc/ssl/certs/ca-certificates.crt "$scratch/context"
derive localhost/pmed-base-build --volume "$(rustc --print sysroot):/toolchain:ro" <<'END'
FROM localhost/pmed-base-run
COPY ca-certificates.crt /etc/ssl/certs/
RUN mkdir /opt/rust && cp -R /toolchain/bin /toolchain/lib /opt/rust
ENV CARGO_HOME=/usr/local/cargo PATH=/opt/rust/bin:/usr/sbin:/usr/bin
END

cat >"$scratch/context/start" <<'END'
#!/bin/bash
set -e
if [[ ! -e $PGDATA/PG_VERSION ]]; then
    initdb --username "$POSTGRES_USER" --pwfile <(echo "$POSTGRES_PASSWORD") --encoding UTF8
    echo 'host all all all scram-sha-256' >>"$PGDATA/pg_hba.conf"
    echo "create database $POSTGRES_USER" | postgres --single postgres
fi
exec postgres -c listen_addresses='*'
END
derive localhost/pmed-base-postgres <<'END'
FROM localhost/pmed-base-run
RUN apt-get -qq update && DEBIAN_FRONTEND=noninteractive apt-get -qq install --no-install-recommends postgresql-15 >/dev/null \
    && install -d -o postgres -m 700 /var/lib/postgresql/data
COPY start /
ENV PGDATA=/var/lib/postgresql/data PATH=/usr/lib/postgresql/15/bin:/usr/bin
USER postgres
ENTRYPOINT ["/bin/bash", "/start"]
END
