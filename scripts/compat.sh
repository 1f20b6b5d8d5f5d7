#!/usr/bin/env bash
# Builds a released commit, and runs its command line against today's servers and today's against its.
#
#   scripts/compat.sh [COMMIT]   with no argument, release 0.1.0
set -euo pipefail
cd "$(dirname "$0")/.."

commit=$(git rev-parse --verify --quiet "${1:-254e740}^{commit}") ||
    { echo "compat: this clone does not have the commit ${1:-254e740}" >&2; exit 1; }
target=${CARGO_TARGET_DIR:-target}
mkdir -p "$target"
target=$(realpath "$target")
folder=$target/compat/$commit
if [[ ! -d $folder ]]; then
    mkdir -p "$folder.part"
    git archive "$commit" | tar -x -C "$folder.part"
    mv "$folder.part" "$folder"
fi

# Today's profiles let it share the libraries that are built already. A version of its own keeps
# cargo from taking today's crates for the release's.
{
    git show "$commit:Cargo.toml" | sed -e '/^\[profile/,$d' -e 's/^\(version = ".*\)"$/\1+released"/'
    sed -n '/^\[profile/,$p' Cargo.toml
} >"$folder/Cargo.toml"
PMED_SKIP_WEB=1 CARGO_BUILD_BUILD_DIR=${CARGO_BUILD_BUILD_DIR:-$target} \
    cargo build --manifest-path "$folder/Cargo.toml" --target-dir "$folder/target" --package pmed

PMED_RELEASED=$folder/target/debug/pmed \
    cargo test --locked --workspace --test flow -- --ignored --nocapture compat
