# shellcheck shell=bash
# Finds the outside data, and accounts for every test that does not run. Sourced after common.sh.

data_table() {
    grep -v '^#' "${root:?}/scripts/data.txt"
}

# Sets the variable of each directory that PARTONGRID_DATA has, unless it is set already.
use_data() {
    local directory variable
    while read -r directory variable _; do
        [[ $variable != - ]] || continue
        directory=${!variable:-${PARTONGRID_DATA:+$PARTONGRID_DATA/$directory}}
        if [[ -d $directory ]]; then
            export "$variable=$(cd "$directory" && pwd)"
        elif [[ -n ${!variable:-} ]]; then
            die "$variable names $directory, which is not a directory"
        else
            unset "$variable"
        fi
    done < <(data_table)
}

need_all_data() {
    local directory holds
    while read -r directory _ holds; do
        [[ -d $PARTONGRID_DATA/$directory ]] || die "$PARTONGRID_DATA/$directory is missing. It holds: $holds"
    done < <(data_table)
}

# Prints `NAME REASON` for each ignored Rust test whose reason names a variable that is not set.
# Every other ignored test is meant to run.
rust_tests_without_data() {
    local names name reason variable
    names=$(cargo_test --tests -- --list --ignored | sed -n 's/: test$//p') || return
    [[ -n $names ]] || return 0
    # An ignored test gives its reason only when it is asked to run.
    # shellcheck disable=SC2086 # one name a word
    cargo_test --tests -- --format pretty --color never --exact $names |
        sed -En 's/^test ([^ ]+) .*\.\.\. ignored, /\1 /p' |
        while read -r name reason; do
            for variable in $(grep -oE 'PARTONGRID_[A-Z0-9_]+' <<<"$reason" || true); do
                if [[ -z ${!variable:-} ]]; then
                    echo "$name needs $variable"
                    break
                fi
            done
        done
}

# Turns the output of `pytest -rs` into one `PLACE REASON` for each skipped test.
skipped_by_pytest() {
    awk '/^SKIPPED \[[0-9]+\]/ { count = substr($2, 2) + 0; $1 = $2 = ""; while (count--) print substr($0, 3) }'
}

# Usage: report_left_out FILE; it has one `NAME REASON` for each test.
report_left_out() {
    local variable holds
    echo "The tests that ran passed, but $(grep -c . "$1") were LEFT OUT:"
    cut -d ' ' -f 2- "$1" | sort | uniq -c
    while read -r _ variable holds; do
        if [[ $variable != - ]] && grep -qw "$variable" "$1"; then
            echo "$variable should name a directory. $holds."
        fi
    done < <(data_table)
    echo "CONTRIBUTING.md says more under \"Outside data\"."
}
