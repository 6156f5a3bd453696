#!/usr/bin/env bash
# Runs a launcher, and again from the checkpoint when a rank is lost. See docs/clusters.md.
#
#   relaunch.sh mpirun -n 64 weyl gb problem.weyl --checkpoint problem.checkpoint
#   relaunch.sh --progress WORD..    prints a text that changes when that command's saved work does
set -euo pipefail

only_progress=''
if [[ ${1:-} == --progress ]]; then
    only_progress=yes
    shift
fi

# The terminal may have gone.
say() { echo "relaunch: $*" >&2 || true; }

words=("$@") directory='' results=() is_weyl='' has_output='' reads_input='' batch_at='' has_results=''
for ((i = 0; i < $#; i++)); do
    word=${words[i]} next=${words[i + 1]:-}
    case $word in
        --checkpoint) directory=$next at=$i ;;
        --checkpoint=*) directory=${word#*=} at=$i ;;
        --results) results+=("$next") has_results=yes ;;
        --results=*) results+=("${word#*=}") has_results=yes ;;
        --output | --output=* | serve | speedup) has_output=$is_weyl ;;
        - | --*=- | /dev/stdin | /dev/fd/0 | /proc/self/fd/0 | step) reads_input=yes ;;
        weyl | */weyl | "${WEYL:-weyl}") is_weyl=yes ;;
        batch) batch_at=${batch_at:-${is_weyl:+$i}} ;;
        *) results+=("$word.results") ;;
    esac
done
if [[ -z $directory ]]; then
    echo "usage: relaunch.sh LAUNCHER.. weyl ARGUMENT.. --checkpoint DIR" >&2
    exit 2
fi
[[ $directory == /* ]] || directory=./$directory
# A batch from standard input would keep no finished job.
if [[ $batch_at && $reads_input && -z $has_results ]]; then
    results+=("$directory/relaunch.results")
    words=("${words[@]:0:batch_at+1}" --results "$directory/relaunch.results" "${words[@]:batch_at+1}")
    ((at < batch_at)) || at=$((at + 2))
fi

# A checkpoint ends in the hash of its content, and one of 76 bytes is empty. Finished jobs count too.
progress() {
    local file
    {
        find "$directory/" -name checkpoint -size +76c -exec tail -qc 32 {} + 2>/dev/null || true
        find "$directory/" -name '*.result' 2>/dev/null | wc -l || true
        for file in "${results[@]}"; do
            [[ ! -f $file || ! -s $file ]] || wc -c <"$file"
        done
    } | cksum
}
if [[ $only_progress ]]; then
    progress
    exit
fi

mkdir -p "$directory" || exit 2
input=/dev/null answer='' asked=$directory/asked-to-save
trap 'rm -f "$asked" "$directory/relaunch.input-$$"' EXIT
if [[ $reads_input ]]; then
    input=$directory/relaunch.input-$$
    cat >"$input" || {
        say "cannot keep standard input in $input"
        exit 1
    }
fi
# A launcher's standard output may lose an answer, or hold half of one from each attempt.
if [[ $is_weyl && -z $has_output ]]; then
    answer=$directory/relaunch.answer
    rm -f "$answer"
    words=("${words[@]:0:at}" --output "$answer" "${words[@]:at}")
elif [[ -z $is_weyl ]]; then
    say "no word is weyl or \$WEYL, so the answer passes through the launcher"
fi

attempts=${WEYL_ATTEMPTS:-5} child='' stopped='' terminated=''
forward() {
    [[ -z $child ]] || kill "-$1" "$child" 2>/dev/null || true
}
trap 'stopped=yes' INT TERM HUP
trap 'forward USR1' USR1

is_running() { kill -0 "$child" 2>/dev/null; }

# After SIGTERM a launcher leaves the ranks a second at most, so they save first. Rank 0 then removes the file.
save_and_stop() {
    local end=$((SECONDS + ${WEYL_GRACE:-60}))
    touch "$asked" || true
    forward USR1
    while is_running && ((SECONDS < end)) && [[ -e $asked ]]; do
        sleep 0.2 || true
    done
    ! is_running || terminated=yes
    forward TERM
}

# Runs a command in a process group of its own, which a terminal's signals do not reach.
run() {
    local is_stopping=''
    set -m
    "$@" <"$input" &
    child=$!
    set +m
    while is_running; do
        if [[ $stopped && -z $is_stopping ]]; then
            is_stopping=yes
            save_and_stop
        fi
        sleep 0.1 || true
    done
    wait "$child"
}

for ((attempt = 1; ; attempt++)); do
    before=$(progress)
    run "${words[@]}" && status=0 || status=$?
    # Another attempt cannot mend bad input, a limit or a missing program.
    if [[ $stopped || $status =~ ^(0|2|3|126|127|130)$ ]] || ((attempt >= attempts)); then
        break
    elif [[ $(progress) == "$before" ]]; then
        say "attempt $attempt ended with status $status and saved nothing new; giving up"
        break
    fi
    say "attempt $attempt of $attempts ended with status $status; starting again"
    run sleep "${WEYL_PAUSE:-5}" || true
    [[ -z $stopped ]] || break
done

# A launcher that was told to stop may exit with any status, MPICH's with 0.
if [[ $stopped ]] && { ((status != 0)) || [[ $terminated && ! -e $answer ]]; }; then
    status=130
fi
if [[ $answer ]] && { [[ -e $answer ]] || ((status == 0)); } && ! cat "$answer"; then
    say "cannot print the answer; rank 0 has written it to $answer"
    exit 1
fi
exit "$status"
