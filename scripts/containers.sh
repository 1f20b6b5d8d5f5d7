#!/usr/bin/env bash
# Builds both images with podman, brings docker/compose.yaml up with Docker's Compose, and answers a
# query through it over TLS. It needs root. With --local-bases it pulls nothing from a registry.
set -euo pipefail
cd "$(dirname "$0")/.."

fail() {
    echo "containers: $1" >&2
    exit 1
}

for program in podman runc docker-compose openssl curl; do
    command -v "$program" >/dev/null || fail "$program is not installed; see docs/deployment.md"
done

scratch=$(mktemp -d)
service=
compose() { docker-compose --project-name pmed-rehearsal --file "$scratch/compose.yaml" "$@"; }
finish() {
    local status=$?
    if [[ -n $service ]]; then
        ((status == 0)) || compose logs --tail 20 || true
        compose down --volumes --timeout 5 || true
        kill "$service"
    fi
    rm -rf "$scratch"
}
trap finish EXIT

# Podman's own limits are more than some hosts can grant.
export CONTAINERS_CONF=$scratch/containers.conf
cat >"$CONTAINERS_CONF" <<'END'
[containers]
default_ulimits = ["nofile=4096:4096", "nproc=4096:4096"]
[network]
network_backend = "netavark"
[engine]
runtime = "runc"
END

version=$(sed -n 's/^version = "\(.*\)"$/\1/p' Cargo.toml)
build=(podman build --network host --file docker/Dockerfile --ignorefile docker/Dockerfile.dockerignore)
if [[ ${1:-} == --local-bases ]]; then
    scripts/base-images.sh
    build+=(--build-arg BUILD_BASE=localhost/pmed-base-build --build-arg RUN_BASE=localhost/pmed-base-run)
    export POSTGRES_IMAGE=localhost/pmed-base-postgres
fi
"${build[@]}" --tag "docker.io/library/pmed:$version" .
"${build[@]}" --tag "docker.io/library/pmed-csp:$version" --target csp .

# take IMAGE PATH FOLDER: copies out of an image.
take() {
    local container
    container=$(podman create "$1")
    mkdir -p "$3" && podman cp "$container:$2" "$3"
    podman rm "$container" >/dev/null
}
take "pmed:$version" /usr/local/bin/pmed "$scratch"
take "pmed-csp:$version" /usr/local/bin/. "$scratch/csp-image"
take "pmed-csp:$version" /usr/share/doc/pmed/source "$scratch"
[[ $(ls "$scratch/csp-image") == pmed-csp ]] || fail "the CSP's image holds another program"
[[ -s $scratch/source/pmed.tar.gz ]] || fail "the image lacks the sources that the LGPL asks for"

cp -R examples "$scratch"
# A service that sets one limit does not get the defaults above.
sed 's/ulimits: {/& nofile: 4096, nproc: 4096,/' docker/compose.yaml >"$scratch/compose.yaml"
cd "$scratch"
mkdir -p ceremony secrets/{cp,csp,cp-tls,csp-tls}
./pmed kgc init --dir ceremony >/dev/null
mv ceremony/cp.key secrets/cp
mv ceremony/csp.key secrets/csp
new_key=(-newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc)
openssl req -x509 "${new_key[@]}" -subj /CN=authority -keyout ca.key -out ca.crt 2>/dev/null
cp ca.crt secrets/cp/csp-ca.crt

# certify FOLDER NAME SUBJECT: replaces both files, as a renewal does.
certify() {
    openssl req -x509 "${new_key[@]}" -subj "/CN=$3" -CA ca.crt -CAkey ca.key -keyout tls.key -out tls.crt \
        -addext basicConstraints=CA:FALSE -addext "subjectAltName=$2" 2>/dev/null
    chown 65532 tls.key
    mv tls.key tls.crt "secrets/$1"
}
certify csp-tls DNS:csp csp
certify cp-tls IP:127.0.0.1 first
chown 65532 secrets/{cp,csp}/*.key

podman system service --time 0 "unix://$scratch/podman.sock" &
service=$!
export DOCKER_HOST=unix://$scratch/podman.sock PMED_PORT=${PMED_PORT:-18443}
export PMED_SERVER=https://127.0.0.1:$PMED_PORT PMED_SERVER_CA=$scratch/ca.crt PMED_HOME=$scratch/home
POSTGRES_PASSWORD=$(openssl rand -hex 24) PMED_PASSWORD=$(openssl rand -hex 24)
export POSTGRES_PASSWORD PMED_PASSWORD

# eventually WHAT COMMAND...
eventually() {
    for _ in {1..120}; do "${@:2}" &>/dev/null && return; sleep 1; done
    fail "$1 did not happen within two minutes"
}
eventually "the start of podman's service" test -S podman.sock
# Podman runs health checks through systemd. Where there is none, this loop does.
if [[ ! -d /run/systemd/system ]]; then
    while kill -0 "$service"; do
        podman healthcheck run pmed-rehearsal-postgres-1 || true
        sleep 2
    done &>/dev/null &
fi
compose up --detach --scale worker=2
ready() { curl --fail --verbose --noproxy '*' --max-time 5 --cacert ca.crt "$PMED_SERVER/readyz" 2>&1; }
eventually "the CP's start" ready

./pmed admin enrol admin --name Admin --kgc-key ceremony/kgc.key >/dev/null
./pmed account sign-up general --role hospital --name Hospital >/dev/null
./pmed account sign-up pat --role patient --name Patient >/dev/null
./pmed admin approve general
./pmed hospital publish examples/news2.pathway.json --name Rehearsal
./pmed patient ask Rehearsal
./pmed hospital approve pat --days 1 --quota 1
./pmed admin issue pat
answer=$(./pmed patient query Rehearsal examples/news2.reports.json)
[[ $answer == "$(./pmed try examples/news2.{pathway,reports}.json --engine clear)" ]] ||
    fail "the answer was wrong"

certify cp-tls IP:127.0.0.1 renewed
is_renewed() { [[ $(ready) == *CN=renewed* ]]; }
eventually "the certificate's renewal" is_renewed
echo "containers: the query was answered rightly over TLS, and a renewed certificate was taken up"
