#!/bin/sh
# Includes point one way: repl -> stdlib -> lang -> engine. Only engine/flint_compat.h includes FLINT, and the engine
# neither prints nor exits.
status=0

# forbid WHY PATTERN PATH...
forbid() {
    why=$1 pattern=$2
    shift 2
    if grep -rnE --include='*.c' --include='*.h' "$pattern" "$@" | grep -v '^engine/flint_compat.h:'; then
        echo "error: $why" >&2
        status=1
    fi
}

include='^ *# *include *["<]'
forbid "an include must name its path from the root" "$include"'\.\./' engine lang stdlib repl
forbid "the rings use nothing above them" "${include}engine/(polymat|modular|smith|numeric)/" engine/ring
forbid "the engine must not use the layers above it" "$include(lang|stdlib|repl)/" engine
forbid "the language must not use the layers above it" "$include(stdlib|repl)/" lang
forbid "the library must not use the prompt" "${include}repl/" stdlib
forbid "FLINT is included in engine/flint_compat.h only" "${include}flint/|__FLINT_RELEASE" engine lang stdlib repl
forbid "the engine neither prints nor exits" '(^|[^a-z_])(f?printf|f?puts|exit|abort)\(' engine
exit $status
