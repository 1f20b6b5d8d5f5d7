#!/usr/bin/env bash
# Makes dist/pmed-VERSION-TARGET.tar.gz, then unpacks it elsewhere and runs a query from it.
#
#   scripts/dist.sh [BINARY]   with no argument, it builds the release binaries. pmed-csp
#                              must be beside the pmed that is named.
set -euo pipefail
binary=${1:+$(realpath "$1")}
cd "$(dirname "$0")/.."
if [[ -z $binary ]]; then
    env -u PMED_SKIP_WEB cargo build --locked --release --package pmed --package pmed-csp
    binary=${CARGO_TARGET_DIR:-target}/release/pmed
fi

version=$("$binary" --version)
name=${version/ /-}-$(rustc --print host-tuple)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
stage=$scratch/stage/$name
mkdir -p "$stage"/{docker,scripts} "$scratch/unpacked" dist

cp "$binary" "$stage/pmed"
cp "$(dirname "$binary")/pmed-csp" "$stage"
cp -R README.md CHANGELOG.md docs examples "$stage"
cp -R docker/compose.yaml docker/kubernetes docker/nginx.conf "$stage/docker"
cp scripts/backup.sh "$stage/scripts"
scripts/notices.sh "$stage/licences"
tar -czf "$scratch/$name.tar.gz" --owner=0 --group=0 -C "$scratch/stage" "$name"

tar -xzf "$scratch/$name.tar.gz" -C "$scratch/unpacked"
try() { (cd "$scratch/unpacked/$name" && env -i ./pmed try examples/paper.{pathway,reports}.json --json "$@"); }
encrypted=$(try)
[[ $encrypted == *'"treatment"'* && $encrypted == "$(try --engine clear)" ]] || {
    echo "dist: the archive's pmed gave a wrong answer" >&2
    exit 1
}
env -i "$scratch/unpacked/$name/pmed-csp" --version >/dev/null

mv "$scratch/$name.tar.gz" dist/
(cd dist && { sha256sum "$name.tar.gz" 2>/dev/null || shasum -a 256 "$name.tar.gz"; } >"$name.tar.gz.sha256")
echo "dist/$name.tar.gz"
