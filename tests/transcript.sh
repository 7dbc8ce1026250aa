#!/bin/sh
# Replays the transcripts in a file through "$MGCD" and compares them. With --update, rewrites a .txt file instead.
#
# A .txt file is one transcript. In a .md file, the fenced blocks that start with a prompt are one transcript together.
set -eu

update=false
if [ "$1" = --update ]; then update=true && shift; fi

expected() {
    case $1 in
    *.md) awk '/^```/ { inside = !inside; first = 1; next } inside && first { wanted = /^mgcd> /; first = 0 } inside && wanted' "$1" ;;
    *) cat "$1" ;;
    esac | grep -v '^$' || true
}

replay() {
    sed -n -e 's/^mgcd> //p' -e 's/^ \.\.\.> //p' | (cd "$(dirname "$1")" && COLUMNS=100 "$MGCD" -i --echo 2>&1 || echo "exit status $?")
}

actual=$(expected "$1" | replay "$1")
if $update; then
    printf '%s\n' "$actual" >"$1"
else
    scratch=$(mktemp)
    trap 'rm -f "$scratch"' EXIT
    expected "$1" >"$scratch"
    printf '%s\n' "$actual" | grep -v '^$' | diff -u "$scratch" -
fi
