#!/usr/bin/env bash
# Saves a database, keys and a signed-in device of this version in testdata/releases/VERSION.
# Run it once for each release. A test opens every folder there, so no later version can drop one.
set -euo pipefail
cd "$(dirname "$0")/.."

package=$(cargo pkgid --package pmed)
folder=testdata/releases/${package##*[@#]}
# The program is written separately, and may be there first.
for file in "$folder"/*; do
    [[ ! -f $file ]] || { echo "snapshot: $file exists, and a snapshot is never replaced" >&2; exit 1; }
done
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
PMED_SNAPSHOT_DIR=$scratch cargo test --locked --workspace --test ops -- --ignored a_new_snapshot_opens
mkdir -p "$folder"
install -m 644 "$scratch"/* "$folder"
echo "$folder"
