#!/bin/sh
# run.sh SECONDS FUZZER...: runs each from the tests' own inputs, or for 0 on those alone.
# Its corpus and any failing input stay beside it.
set -eu
seconds=$1
shift
limit=-max_total_time=$seconds
[ "$seconds" -gt 0 ] || limit=-runs=0
for fuzzer in "$@"; do
    corpus=$fuzzer.corpus
    mkdir -p "$corpus"
    case $fuzzer in
    *csv) sed -nE "s/^re(ad|fuse)s '[^']*' '([^']*)'.*/\2/p" tests/files.sh ;;
    *) sed -n 's/\\/\\\\/g; s/^mgcd> //p' tests/transcripts/*.txt ;;
    esac | {
        count=0
        while IFS= read -r line; do printf '%b' "$line" >"$corpus/seed$((count += 1))"; done
    }
    case $fuzzer in *csv) ;; *) head -c 400 tests/transcripts/pasted.txt >"$corpus/session" && cp tests/saved/format-1.mgcd "$corpus" ;; esac
    echo "fuzzing ${fuzzer##*/} for $seconds s"
    "$fuzzer" "$limit" -max_len=400 -timeout=60 -artifact_prefix="$fuzzer." "$corpus" >"$fuzzer.log" 2>&1 ||
        { tail -n 40 "$fuzzer.log" && exit 1; }
    tail -n 1 "$fuzzer.log"
done
