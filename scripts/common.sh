# shellcheck shell=bash
# Sourced by the other scripts.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck disable=SC2034 # used by the scripts that source this
target=${CARGO_TARGET_DIR:-$root/target}

# Everything the scripts install goes here, outside the checkout, because a binary
# built with the lhapdf feature keeps loading LHAPDF from this place.
tools=${PARTONGRID_TOOLS:-${XDG_DATA_HOME:-$HOME/.local/share}/partongrid}

die() {
    echo "error: $*" >&2
    exit 2
}

need() {
    local program
    for program in "$@"; do
        command -v "$program" >/dev/null || die "$program is needed but is not on PATH; install it first"
    done
}

check_sha256() {
    local file=$1 expected=$2 found
    if command -v sha256sum >/dev/null; then
        found=$(sha256sum <"$file")
    else
        found=$(shasum -a 256 <"$file")
    fi
    [[ ${found%% *} == "$expected" ]] || die "$file has sha256 ${found%% *}, not $expected"
}

# Lets cargo find LHAPDF, building it first if there is none.
use_lhapdf() {
    local pkgconfig
    pkgconfig=$("$root/scripts/install-lhapdf") || exit
    export PKG_CONFIG_PATH=$pkgconfig${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}
}

# Puts the pinned peers and linters of scripts/requirements.txt first on PATH.
use_python() {
    local venv=$tools/venv requirements=$root/scripts/requirements.txt
    if ! cmp -s "$requirements" "$venv/requirements.txt"; then
        need python3
        echo "Installing Python packages into $venv" >&2
        python3 -m venv --clear "$venv"
        "$venv/bin/pip" install --quiet --requirement "$requirements" >&2
        cp "$requirements" "$venv/requirements.txt"
    fi
    export PATH=$venv/bin:$PATH
    export PARTONGRID_PYTHON=$venv/bin/python
    export PARTONGRID_PYTHIA_GRIDS=$venv/share/Pythia8/pdfdata
}

# Names Sherpa's directory for the tests, which skip it if there is none.
use_sherpa() {
    PARTONGRID_SHERPA=$("$root/scripts/install-sherpa") || exit
    export PARTONGRID_SHERPA
}

# Runs the binary in PARTONGRID, or else this checkout's.
partongrid() {
    if [[ -n ${PARTONGRID:-} ]]; then
        "$PARTONGRID" "$@"
    else
        cargo run --manifest-path "$root/Cargo.toml" --locked --quiet --release -- "$@"
    fi
}
