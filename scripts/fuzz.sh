#!/usr/bin/env bash
# Runs libFuzzer on the decoders, one target at a time. It needs a C++ compiler, and no nightly Rust.
#
#   scripts/fuzz.sh SECONDS [TARGET...]   fuzz each target, or all, for so long
#   scripts/fuzz.sh lint                  rustfmt and clippy on fuzz/
#
# A finding is saved in fuzz/artifacts/; `target/fuzz/debug/TARGET FILE` runs it again.
set -euo pipefail

# Cargo calls this script as its compiler. Only our crates get coverage counters: the libraries'
# arithmetic would be several times slower with them, and tell the fuzzer nothing.
if [[ -n ${PMED_FUZZ_BUILD:-} ]]; then
    if [[ ${CARGO_CRATE_NAME:-} != build_script_* && ${CARGO_PKG_NAME:-} == pmed* ]]; then
        set -- "$@" -Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-{level=4,inline-8bit-counters,pc-table,trace-compares}
    fi
    exec "$@"
fi

cd "$(dirname "$0")/.."
export PMED_SKIP_WEB=1
target_dir=${CARGO_TARGET_DIR:-target}
# The product's own versions of its libraries.
cp Cargo.lock fuzz/Cargo.lock

if [[ ${1:-} == lint ]]; then
    cargo fmt --manifest-path fuzz/Cargo.toml --check
    exec cargo clippy --manifest-path fuzz/Cargo.toml --target-dir "$target_dir" --no-default-features -- -D warnings
fi

seconds=${1:?usage: scripts/fuzz.sh SECONDS [TARGET...] | lint}
shift
if (($# == 0)); then
    for file in fuzz/fuzz_targets/*.rs; do set -- "$@" "$(basename "$file" .rs)"; done
fi
PMED_FUZZ_BUILD=1 CARGO_PROFILE_DEV_OPT_LEVEL=1 RUSTC_WRAPPER=$PWD/scripts/fuzz.sh \
    cargo build --manifest-path fuzz/Cargo.toml --target-dir "$target_dir/fuzz"

mkdir -p fuzz/artifacts
failed=()
for target in "$@"; do
    log=fuzz/artifacts/$target.log
    mkdir -p "fuzz/corpus/$target"
    if "$target_dir/fuzz/debug/$target" "fuzz/corpus/$target" -artifact_prefix="fuzz/artifacts/$target-" \
        -max_total_time="$seconds" -timeout=60 -rss_limit_mb=2048 2>"$log"; then
        echo "$target: $(grep DONE "$log")"
    else
        tail -n 30 "$log"
        failed+=("$target")
    fi
done
((${#failed[@]} == 0)) || { echo "fuzz: findings in ${failed[*]}" >&2; exit 1; }
