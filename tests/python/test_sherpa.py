"""Sherpa generates Drell-Yan events from our MSTW 2008 LO set. `-s` shows the figures.

PARTONGRID_SHERPA names the directory that `scripts/install-sherpa` prints.
"""

import json
import math
import os
import re
import subprocess

import pytest
from manual import printed
from support import CONTROL, OURS, PUBLISHED, path_from

pytestmark = pytest.mark.skipif(
    not os.environ.get("PARTONGRID_SHERPA"), reason="needs Sherpa; see scripts/install-sherpa"
)

# Over three times the statistical error of a difference.
TOLERANCE = 0.015

CARD = {
    "BEAMS": 2212,
    "BEAM_ENERGIES": 6500,
    "ME_GENERATORS": ["Comix"],
    "PROCESSES": [{"93 93 -> 11 -11": {"Order": {"QCD": 0, "EW": 2}}}],
    "SELECTORS": [["Mass", 11, -11, 66, 116]],
    "INTEGRATION_ERROR": 0.005,
    "FINISH_OPTIMIZATION": False,
    "RANDOM_SEED": 1,
}
HARD_PROCESS_ONLY = {"EVENTS": 0, "MI_HANDLER": "None", "FRAGMENTATION": "None"}


def selecting(name):
    lines = printed("Sherpa", "PDF_SET").replace("MyFit", name).splitlines()
    return dict(line.split(": ") for line in lines)


@pytest.fixture(scope="module")
def sherpa(lhapdf_path, tmp_path_factory):
    """Runs Sherpa in a new directory, with these settings beside the card's."""
    prefix = path_from("PARTONGRID_SHERPA")
    environment = os.environ | {
        "LD_LIBRARY_PATH": f"{prefix}/lib64/SHERPA-MC",
        "SHERPA_LIBRARY_PATH": f"{prefix}/lib64/SHERPA-MC",
        "SHERPA_SHARE_PATH": f"{prefix}/share/SHERPA-MC",
        "SHERPA_INCLUDE_PATH": f"{prefix}/include/SHERPA-MC",
        "LHAPDF_DATA_PATH": f"{lhapdf_path}::",
    }

    def run(settings):
        work = tmp_path_factory.mktemp("sherpa")
        lines = (f"{key}: {json.dumps(value)}\n" for key, value in (CARD | settings).items())
        (work / "Sherpa.yaml").write_text("".join(lines))
        return subprocess.run(
            [prefix / "bin/Sherpa"],
            cwd=work,
            env=environment | {"HOME": str(work)},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            check=False,
        )

    return run


def cross_section(name, result):
    """The integrator's result and its statistical error, in pb."""
    assert result.returncode == 0, result.stdout
    plain = re.sub(r"\x1b\[[0-9;]*m", "", result.stdout)
    value, error = map(float, re.findall(r" : (\S+) pb \+- \( (\S+) pb", plain)[-1])
    print(f"\n{name}: {value:.1f} +- {error:.1f} pb")
    return value, error


def difference(result, reference):
    """The relative difference and its statistical error."""
    (a, a_error), (b, b_error) = result, reference
    return a / b - 1, math.hypot(a_error / a, b_error / b)


@pytest.fixture(scope="module")
def published(sherpa):
    return cross_section(PUBLISHED, sherpa(selecting(PUBLISHED) | HARD_PROCESS_ONLY))


def test_full_events_have_the_cross_section_of_the_published_grid(sherpa, published):
    """Showers and multiple interactions reach x and Q that the hard process does not."""
    result = sherpa(selecting(OURS) | {"EVENTS": 20})
    shift, noise = difference(cross_section(OURS, result), published)
    assert re.search(r"Event 20 \(", result.stdout)
    assert 0 < 3 * noise < TOLERANCE
    assert abs(shift) < TOLERANCE


def test_the_control_does_not_agree(sherpa, published):
    control = cross_section(CONTROL, sherpa(selecting(CONTROL) | HARD_PROCESS_ONLY))
    shift, noise = difference(control, published)
    assert abs(shift) > TOLERANCE + 5 * noise


def test_multiple_interactions_need_their_own_lines(sherpa):
    """Without them Sherpa asks for its default set, which is not on the tests' path."""
    result = sherpa({"PDF_LIBRARY": "LHAPDFSherpa", "PDF_SET": OURS, "EVENTS": 1})
    assert result.returncode != 0
    assert "PDF4LHC21" in result.stdout
