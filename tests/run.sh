#!/bin/sh
# run.sh PROGRAM...  runs cmocka programs on all cores, prints each one's output whole, and a total.
set -eu

export BUFTAIL_CHECK=1 # the searches check their own invariants

if [ $# -eq 0 ]; then
    echo "No test program matches." >&2
    exit 1
fi

# shellcheck disable=SC2016 # the inner shell expands these
printf '%s\n' "$@" | xargs -n 1 -P "$(getconf _NPROCESSORS_ONLN)" \
    sh -c '"$1" >"$1.log" 2>&1; echo $? >"$1.status"' sh

passed=0 failed=0 skipped=0 broken=
for program; do
    echo "== $program"
    cat "$program.log"
    started=$(grep -c '^\[ RUN      \]' "$program.log" || true)
    ok=$(grep -c '^\[       OK \]' "$program.log" || true)
    skips=$(sed -n 's/^\[  SKIPPED \].* \([0-9]*\) test(s), listed below.*/\1/p' "$program.log" |
        awk '{ sum += $1 } END { print sum + 0 }')
    passed=$((passed + ok)) skipped=$((skipped + skips)) failed=$((failed + started - ok - skips))
    [ "$(cat "$program.status")" -eq 0 ] || broken="$broken $program"
done

echo
echo "$passed passed, $failed failed, $skipped skipped, in $# programs"
if [ -n "$broken" ]; then
    echo "FAILED:$broken"
    exit 1
fi
