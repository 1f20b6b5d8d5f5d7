#!/usr/bin/env bash
# Runs clippy on the web app, whose crates are empty on every target but wasm32.
set -euo pipefail
cd "$(dirname "$0")/.."

# With the whole workspace's features, the browser's code would need the servers' C libraries.
unset CARGO_RESOLVER_FEATURE_UNIFICATION

cargo=(cargo clippy)
if [[ ! -d $(rustc --print target-libdir --target wasm32-unknown-unknown) ]]; then
    # Debian's toolchain builds the standard library from source, as in backend/web/build.rs.
    cargo=(env RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO=/usr/bin/cargo
        /usr/bin/cargo-clippy clippy "-Zbuild-std=std,panic_abort")
fi
"${cargo[@]}" --locked --profile web --package pmed-frontend --package pmed-reader \
    --target wasm32-unknown-unknown --target-dir "${CARGO_TARGET_DIR:-target}/web" -- -D warnings
