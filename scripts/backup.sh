#!/usr/bin/env bash
# Saves or restores the CP's database, which DATABASE_URL names. Key files are not in it.
#
#   backup.sh save FILE      a consistent copy, while the servers run
#   backup.sh restore FILE   into an empty database, all or nothing
set -euo pipefail

fail() {
    echo "backup: $1" >&2
    exit "${2:-1}"
}

[[ $# == 2 && ($1 == save || $1 == restore) ]] || fail "usage: backup.sh save|restore FILE" 2
[[ -n ${DATABASE_URL:-} ]] || fail "set DATABASE_URL to the CP's database" 2
file=$2
url=$DATABASE_URL
PATH=${PMED_POSTGRES_BIN:+$PMED_POSTGRES_BIN:}$PATH

# Other users can read a program's arguments, so the password travels in the environment.
if [[ $url =~ ^([a-z]+://[^:/@]*):([^/]*)(@.*)$ ]]; then
    url=${BASH_REMATCH[1]}${BASH_REMATCH[3]}
    password=${BASH_REMATCH[2]//\\/%5C}
    printf -v PGPASSWORD %b "${password//%/\\x}"
    export PGPASSWORD
fi

ask() { psql --no-psqlrc --no-password --no-align --tuples-only --dbname="$url" --command="$1"; }

if [[ $1 == save ]]; then
    [[ ! -e $file ]] || fail "$file exists, and a backup is never overwritten" 2
    is_ours=$(ask "select to_regclass('deployment') is not null")
    [[ $is_ours == t ]] || fail "DATABASE_URL does not name a P-Med database" 2
    fingerprint=$(ask "select fingerprint from deployment")
    partial=$(mktemp -- "$file.partial.XXXXXX")
    trap 'rm -f -- "$partial"' EXIT
    pg_dump --no-password --format=custom --no-privileges --exclude-table-data=web_files \
        --dbname="$url" --file="$partial"
    mv -- "$partial" "$file"
    echo "Saved $file. It is of use only with the key files of $fingerprint."
else
    [[ -f $file ]] || fail "there is no file $file" 2
    tables=$(ask "select count(*) from pg_tables where schemaname !~ '^(pg_|information_schema$)'")
    ((tables == 0)) || fail "the database is not empty; restore into a new one" 2
    pg_restore --no-password --single-transaction --no-owner --no-privileges --dbname="$url" <"$file"
    fingerprint=$(ask "select fingerprint from deployment")
    echo "Restored $file. Start the servers with the key files of $fingerprint."
fi
