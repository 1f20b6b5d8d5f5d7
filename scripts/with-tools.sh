#!/usr/bin/env bash
# Runs a command with the checkers from PyPI on its PATH. They are kept under target/.
set -euo pipefail
cd "$(dirname "$0")/.."

readonly TOOLS=(check-jsonschema==0.40.0 kubernetes-validate==1.37.0 schemathesis==4.32.5)
venv=${CARGO_TARGET_DIR:-$PWD/target}/tools
if [[ $(cat "$venv/installed" 2>/dev/null) != "${TOOLS[*]}" ]]; then
    python3 -m venv "$venv" || {
        echo "with-tools: this needs Python 3 with its venv module (python3-venv on Debian)" >&2
        exit 1
    }
    "$venv/bin/pip" install --quiet --disable-pip-version-check "${TOOLS[@]}"
    echo "${TOOLS[*]}" >"$venv/installed"
fi
PATH=$venv/bin:$PATH exec "$@"
