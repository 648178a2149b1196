# shellcheck shell=bash
# Sourced by the other scripts.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
target=${CARGO_TARGET_DIR:-$root/target}
[[ $target == /* ]] || target=$root/$target

# Everything the scripts install goes here, outside the checkout, because a binary
# built with the lhapdf feature keeps loading LHAPDF from this place.
tools=${PARTONGRID_TOOLS:-${XDG_DATA_HOME:-$HOME/.local/share}/partongrid}
[[ $tools == /* ]] || tools=$PWD/$tools
export PARTONGRID_TOOLS=$tools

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

# Prints the first conda tool that there is. In a shell, `conda` is often only a function.
conda_tool() {
    local tool
    for tool in micromamba mamba "${MAMBA_EXE:-}" conda "${CONDA_EXE:-}"; do
        command -v "$tool" && return
    done
}

# Usage: with_rattler PREFIX SPEC... [--no-deps SPEC]
with_rattler() (
    need python3
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    python3 -m pip install --quiet --no-compile --target "$work" py-rattler==0.28.0 &&
        PYTHONPATH=$work python3 "$root/scripts/conda_forge.py" "$@"
)

# Usage: from_conda_forge NAME SPEC... [--no-deps SPEC]; makes the environment $tools/NAME, once.
# A finished one is never replaced, since sets may be installed in it: new versions need a new NAME.
from_conda_forge() {
    local prefix=$tools/${1:?} installer=(with_rattler "$tools/$1") tool log
    shift
    [[ ! -e $prefix/complete ]] || return 0
    # The conda tools insist on solving for the dependencies that --no-deps leaves out.
    if [[ " $* " != *" --no-deps "* ]] && tool=$(conda_tool); then
        installer=("$tool" create --yes --override-channels --channel conda-forge --prefix "$prefix")
    fi
    echo "Installing from conda-forge into $prefix" >&2
    rm -rf "$prefix"
    mkdir -p "$tools"
    if ! log=$("${installer[@]}" "$@" 2>&1); then
        tail -n 30 <<<"$log" >&2
        return 1
    fi
    touch "$prefix/complete"
}

# Prints the directory of conda-forge's LHAPDF, which has the Python that its module was built for.
conda_lhapdf() {
    from_conda_forge lhapdf-6.5.5 lhapdf=6.5.5 python=3.11 && echo "$tools/lhapdf-6.5.5"
}

# Lets cargo find LHAPDF, after installing it and pkg-config if they are missing.
use_lhapdf() {
    local pkgconfig
    pkgconfig=$("$root/scripts/install-lhapdf") || exit
    # Cargo compiles anew whenever this variable changes, so a second call must leave it as it is.
    if [[ ${PKG_CONFIG_PATH:-}: != "$pkgconfig":* ]]; then
        export PKG_CONFIG_PATH=$pkgconfig${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}
    fi
    if ! command -v "${PKG_CONFIG:-pkg-config}" >/dev/null; then
        from_conda_forge pkg-config pkg-config=0.29.2 || die "pkg-config is needed; install it first"
        export PKG_CONFIG=$tools/pkg-config/bin/pkg-config
    fi
}

lhapdf_libdir() {
    "${PKG_CONFIG:-pkg-config}" --variable=libdir lhapdf
}

# Usage: lhapdf_module PYTHON; prints the file or directory of LHAPDF's module, if that Python
# imports it and is new enough for the tests.
lhapdf_module() {
    "$1" - 2>/dev/null <<'END'
import sys
from lhapdf import __file__ as path, mkPDF
assert sys.version_info >= (3, 10)
print(path.removesuffix("/__init__.py"))
END
}

# Usage: make_venv DIRECTORY PYTHON [MODULE]
make_venv() {
    echo "Installing Python packages into $1" >&2
    "$2" -m venv --clear "$1"
    "$1/bin/pip" install --quiet --no-compile --requirement "$root/scripts/requirements.txt" >&2
    [[ -z ${3:-} ]] || ln -s "$3" "$("$1/bin/python" -c 'import site; print(site.getsitepackages()[0])')"
    cp "$root/scripts/requirements.txt" "$1"
}

# Puts the pinned peers and linters of scripts/requirements.txt first on PATH, in a Python that
# has LHAPDF's module: the user's if it does, and else conda-forge's.
use_python() {
    local venv=$tools/venv is_current=true module prefix
    cmp -s "$root/scripts/requirements.txt" "$venv/requirements.txt" || is_current=false
    if ! $is_current || ! lhapdf_module "$venv/bin/python" >/dev/null; then
        need python3
        if module=$(lhapdf_module python3) && [[ $module != "$venv"/* ]]; then
            make_venv "$venv" python3 "$module"
        elif prefix=$(conda_lhapdf) && module=$(lhapdf_module "$prefix/bin/python"); then
            make_venv "$venv" "$prefix/bin/python" "$module"
        else
            echo "Going without LHAPDF's Python module: conda-forge's did not install or import" >&2
            $is_current || make_venv "$venv" python3
        fi
    fi
    export PATH=$venv/bin:$PATH
    export PARTONGRID_PYTHON=$venv/bin/python
    export PARTONGRID_PYTHIA_GRIDS=$venv/share/Pythia8/pdfdata
}

# The same packages and features throughout, so that everything is compiled once.
test_build=(--manifest-path "$root/Cargo.toml" --locked --workspace --features lhapdf)

build_tests() {
    cargo build "${test_build[@]}" --lib --tests
}

cargo_test() {
    cargo test "${test_build[@]}" "$@"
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
