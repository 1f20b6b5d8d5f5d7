#!/usr/bin/env bash
# Writes the licences of all that the binaries embed into a folder, with the source of the parts
# that are under the LGPL. Run it after a build, which downloads them.
set -euo pipefail
shopt -s nullglob nocaseglob
mkdir -p "${1:?usage: scripts/notices.sh FOLDER}"
out=$(cd "$1" && pwd)
cd "$(dirname "$0")/.."
registry=${CARGO_HOME:-$HOME/.cargo}/registry

crates() { cargo tree --locked --edges normal,no-proc-macro --prefix none --format '{p}|{l}|{r}' "$@"; }
list=$(crates -p pmed && crates -p pmed-frontend -p pmed-reader --target wasm32-unknown-unknown)
# Ours have their path in brackets.
list=$(sed -e 's/ (\*)$//' -e '/^[^|]* (/d' -e '/^$/d' <<<"$list" | sort -u)

cat >"$out/NOTICE.txt" <<'END'
pmed and pmed-csp are built from the libraries below. Their licences are in crates/, or in their repositories
where a package has no such file. The Inter font's is in Inter-OFL.txt. They also embed parts of
Rust's standard library (MIT OR Apache-2.0), and load the system's OpenSSL 3 (Apache-2.0), which is
not included.

Both link GMP statically, through gmp-mpfr-sys and rug. All three are under the GNU Lesser General
Public License, version 3 or later, and their source is in source/. To use a changed copy, name it
under [patch.crates-io] in P-Med's Cargo.toml and run `make build`.

END
cp static/fonts/OFL.txt "$out/Inter-OFL.txt"
mkdir -p "$out/source"
# The LGPL asks that users be able to link a GMP of their own, which takes our source.
tar -czf "$out/source/pmed.tar.gz" --owner=0 --group=0 \
    Cargo.{lock,toml} Makefile backend crates docker/Dockerfile* examples frontend migrations scripts static
while IFS='|' read -r package licence repository; do
    crate=${package/ v/-}
    echo "$crate: ${licence:-see its files} $repository" >>"$out/NOTICE.txt"
    sources=("$registry"/src/*/"$crate"/)
    ((${#sources[@]})) || { echo "notices: $crate is not in $registry; build first" >&2; exit 1; }
    for file in "${sources[0]}"{licen[cs]e,copying,copyright,notice,unlicense}*; do
        mkdir -p "$out/crates/$crate"
        cp -R "$file" "$out/crates/$crate/"
    done
    if [[ $licence == *GPL* && $licence != *" OR "* ]]; then
        archives=("$registry"/cache/*/"$crate".crate)
        cp "${archives[0]}" "$out/source/$crate.tar.gz"
    fi
done <<<"$list"
