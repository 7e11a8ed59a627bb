#!/bin/sh
# collect-help.sh PROGRAM  prints every help text, each after a line "== COMMAND", with wrapped
# entries joined into one line: two blanks, the option, a tab, and its description.
set -eu

overview=$("$1" --help)
texts=$(
    printf '== buftail\n%s\n' "$overview"
    for command in $(echo "$overview" | sed -n '/^Commands:/,/^$/s/^  \([a-z-]*\) .*/\1/p'); do
        echo "== $command"
        "$1" "$command" --help
    done
)

printf '%s\n' "$texts" | awk '
    /^     / { sub(/^ */, ""); line = line (line ~ /^  [^\t]*$/ ? "\t" : " ") $0; next }
    NR > 1 { print line }
    { line = $0 }
    /^  / { line = substr($0, 3); sub(/  +/, "\t", line); line = "  " line }
    END { print line }'
