#!/usr/bin/env bash
# Runs a launcher, and again from the checkpoint when a rank is lost. See docs/clusters.md.
#
#   relaunch.sh mpirun -n 64 weyl gb problem.weyl --checkpoint problem.checkpoint
set -euo pipefail

if [[ " $* " != *" --checkpoint"[\ =]* ]]; then
    echo "usage: relaunch.sh LAUNCHER.. weyl ARGUMENT.. --checkpoint DIR" >&2
    exit 2
fi
attempts=${WEYL_ATTEMPTS:-5} child='' stopped=''

# Half an answer from a lost attempt must not precede the whole one.
output=$(mktemp)
trap 'rm -f "$output"' EXIT

forward() {
    [[ -z $child ]] || kill "-$1" "$child" 2>/dev/null || true
}
# A second signal makes mpirun quit before the ranks have saved, so it gets only one.
trap '[[ $stopped ]] || forward TERM; stopped=yes' INT TERM
trap 'forward USR1' USR1

# Runs a command in a process group of its own, which a terminal's signals do not reach.
run() {
    set -m
    "$@" </dev/null &
    child=$!
    set +m
    [[ -z $stopped ]] || forward TERM
    # A trapped signal ends the wait early.
    while kill -0 "$child" 2>/dev/null; do
        wait "$child" || true
    done
    wait "$child"
}

for ((attempt = 1; ; attempt++)); do
    run "$@" >"$output" && status=0 || status=$?
    # Another attempt cannot mend bad input, a limit or a missing program.
    if [[ $stopped || $status =~ ^(0|2|3|126|127|130)$ ]] || ((attempt >= attempts)); then
        break
    fi
    echo "relaunch: attempt $attempt of $attempts ended with status $status; starting again" >&2
    run sleep "${WEYL_PAUSE:-5}" || true
    [[ -z $stopped ]] || break
done

cat "$output"
[[ -z $stopped ]] || ((status == 0)) || status=130
exit "$status"
