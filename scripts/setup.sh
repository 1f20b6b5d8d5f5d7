#!/usr/bin/env bash
# Installs what is missing, and nothing else. Each stage includes the ones before it.
#
#   build  a C toolchain, m4, pkg-config, OpenSSL's headers, Rust's wasm32 target
#   run    Postgres
#   test   Chromium, the openssl command, Node.js, the browser tests' packages
#   lint   rustfmt, clippy, shellcheck
#
# `browsers` is `test` with Firefox and WebKitGTK.
set -euo pipefail
cd "$(dirname "$0")/.."

readonly WASM=wasm32-unknown-unknown
missing=() # Debian's names

has() { command -v "$1" >/dev/null; }

fail() {
    printf 'setup: %s\n' "$@" >&2
    exit 1
}

# need PACKAGE CHECK...: notes the package unless the check passes.
need() {
    local package=$1
    shift
    "$@" >/dev/null 2>&1 || missing+=("$package")
}

# Looks where backend/local/src/postgres/installation.rs looks.
has_postgres() {
    local bin
    for bin in "${PMED_POSTGRES_BIN:-}" /usr/lib/postgresql/*/bin /usr/pgsql-*/bin \
        /usr/lib/postgresql*/bin /usr/local/pgsql/bin /opt/homebrew/opt/postgresql*/bin \
        /usr/local/opt/postgresql*/bin /opt/local/lib/postgresql*/bin \
        /Applications/Postgres.app/Contents/Versions/*/bin; do
        [[ -x $bin/initdb ]] && return
    done
    has initdb
}

has_wasm_target() { [[ -d $(rustc --print target-libdir --target "$WASM") ]]; }

# Without rustup's target, the build compiles Rust's standard library with Debian's toolchain.
has_wasm_fallback() {
    [[ -x /usr/bin/cargo && -d $(/usr/bin/rustc --print sysroot)/lib/rustlib/src/rust/library ]]
} 2>/dev/null

need_wasm() {
    has_wasm_target || has_wasm_fallback && return
    has rustup && rustup target add "$WASM" && return
    echo "setup: rustup cannot add $WASM, so Debian's Rust will build the web app" >&2
    missing+=(rustc-web cargo-web rust-web-src)
}

install_missing() {
    ((${#missing[@]})) || return 0
    has apt-get || fail "these are missing (by their Debian names): ${missing[*]}" \
        "there is no apt-get here, so install them with your package manager and run this again" \
        "with Homebrew: xcode-select --install; brew install m4 pkgconf openssl postgresql@17 node"
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
    if ((EUID != 0)); then
        has sudo || fail "there is no sudo here; as root, run: apt-get install ${missing[*]}"
        apt=(sudo "${apt[@]}")
    fi
    echo "setup: installing ${missing[*]}" >&2
    # One broken source fails the update even when the others have all that is needed.
    "${apt[@]}" update || true
    "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null ||
        fail "apt-get could not install ${missing[*]}"
    missing=()
}

# Playwright needs Node.js 20, and Debian 12 has 18. The Makefile looks for a newer one here.
install_node_packages() {
    local own=${CARGO_TARGET_DIR:-$PWD/target}/node
    PATH=$own/node_modules/.bin:$PATH
    if ! node -e 'process.exit(parseInt(process.versions.node) >= 20 ? 0 : 1)'; then
        npm install --prefix "$own" --no-audit --no-fund node@22
    fi
    [[ e2e/node_modules/.package-lock.json -nt e2e/package-lock.json ]] ||
        npm --prefix e2e ci --no-audit --no-fund
}

case ${1:-} in
build) stage=1 ;;
run) stage=2 ;;
test | browsers) stage=3 ;;
lint) stage=4 ;;
*) fail "usage: scripts/setup.sh build|run|test|lint|browsers" ;;
esac

has cargo || fail "Rust is not installed; get it from https://rustup.rs"
need gcc has cc
need libc6-dev cc -E -x c -include stdio.h /dev/null
need make has make
need m4 has m4
need pkg-config has pkg-config
need libssl-dev pkg-config --exists openssl
need_wasm
if ((stage >= 3)) || [[ $stage == 2 && -z ${DATABASE_URL:-} ]]; then
    need postgresql has_postgres
fi
if ((stage >= 3)); then
    need chromium has "${CHROMIUM:-/usr/bin/chromium}"
    need openssl has openssl
    need nodejs has node
fi
if [[ $1 == browsers ]]; then
    need firefox-esr has firefox-esr
    need webkit2gtk-driver has WebKitWebDriver
    need xvfb has xvfb-run
    need xauth has xauth
fi
if ((stage >= 4)); then
    need shellcheck has shellcheck
    has_wasm_target || need rust-web-clippy test -x /usr/bin/cargo-clippy
    cargo fmt --version >/dev/null 2>&1 || rustup component add rustfmt
    cargo clippy --version >/dev/null 2>&1 || rustup component add clippy
fi
install_missing
if ((stage >= 3)); then
    # Some builds of Node.js bring npm with them, and conflict with Debian's.
    need npm has npm
    install_missing
    install_node_packages
fi
