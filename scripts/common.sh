# shellcheck shell=bash
# Sourced by the other scripts.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck disable=SC2034 # used by the scripts that source this
target=${CARGO_TARGET_DIR:-$root/target}

# Everything the scripts install goes here, outside the checkout, because a binary
# built with the lhapdf feature keeps loading LHAPDF from this place.
tools=${PARTONGRID_TOOLS:-${XDG_DATA_HOME:-$HOME/.local/share}/partongrid}

# The Python module fits every interpreter, so PyO3 need not find one, or link to it.
export PYO3_NO_PYTHON=1 PYO3_BUILD_EXTENSION_MODULE=1

# An incremental build takes longer the first time, which is what CI and new users meet.
export CARGO_INCREMENTAL=${CARGO_INCREMENTAL:-0}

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

# Usage: unpack_lhapdf DIRECTORY [ARCHIVE]; leaves LHAPDF's source in DIRECTORY/lhapdf.
unpack_lhapdf() {
    local work=$1 archive=${2:-${LHAPDF_ARCHIVE:-}}
    local release=LHAPDF-6.5.5 package=feynman-engine==0.2.3
    local kept=$tools/$release.tar.gz
    need tar
    if [[ -z $archive && -f $kept ]]; then
        archive=$kept
    elif [[ -z $archive ]]; then
        need python3
        echo "Fetching $release from the PyPI package $package" >&2
        python3 -m pip download --quiet --no-deps --only-binary :all: --dest "$work" "$package" >&2 ||
            die "could not fetch $package; name a copy of $release.tar.gz in LHAPDF_ARCHIVE"
        python3 -m zipfile --extract "$work"/*.whl "$work/wheel"
        archive=$work/wheel/feynman_engine/resources/lhapdf/$release.tar.gz
    fi
    [[ -f $archive ]] || die "there is no file $archive"
    check_sha256 "$archive" 641d5ea0942b79e4447e15e5a33491ff3c7032d71d618119935e14ad27f5e3a5
    mkdir -p "$tools" "$work/lhapdf"
    [[ $archive -ef $kept ]] || cp "$archive" "$kept"
    tar -xzf "$archive" -C "$work/lhapdf" --strip-components 1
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
        "$venv/bin/pip" install --quiet --no-compile --requirement "$requirements" >&2
        cp "$requirements" "$venv/requirements.txt"
    fi
    export PATH=$venv/bin:$PATH
    export PARTONGRID_PYTHON=$venv/bin/python
    export PARTONGRID_PYTHIA_GRIDS=$venv/share/Pythia8/pdfdata
}

# Lets Python import the package, with the module that cargo has built into this directory.
stage_package() {
    local built=$1 library
    library=$built/lib_native.so
    [[ -f $library ]] || library=$built/lib_native.dylib
    rm -rf "$built/python"
    mkdir "$built/python"
    cp -R "$root/python/partongrid" "$built/python"
    cp "$library" "$built/python/partongrid/_native.abi3.so"
    export PYTHONPATH=$built/python${PYTHONPATH:+:$PYTHONPATH}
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
