"""MadGraph generates Drell-Yan events from our set, with the error band of all its members."""

import re
import shutil

import numpy as np
import pytest
from manual import changed, printed
from user import OURS, PUBLISHED, environment_of

OUR_ID, PUBLISHED_ID, MEMBERS = 90_000_000, 14_000, 59
CARD = printed("MadGraph", "launch")


@pytest.fixture(scope="module")
def madgraph(user):
    """Runs a card and returns the output. MadGraph exits with 0 even after an error."""
    # It asks no server for updates, and downloads no set, since it misses none.
    settings = "auto_update = 0\nautomatic_html_opening = False\nrun_mode = 0\n"
    user.write(".mg5/mg5_configuration.txt", settings)

    def run(card):
        user.write("dy.mg5", card)
        return user.run("mg5_aMC dy.mg5", "MADGRAPH")

    return run


@pytest.fixture(scope="module")
def own_index():
    """Takes our set out of the directory of MadGraph's LHAPDF, before and after the tests."""
    data = environment_of("MADGRAPH") / "share/LHAPDF"

    def clear():
        shutil.rmtree(data / OURS, ignore_errors=True)
        lines = (data / "pdfsets.index").read_text().splitlines(keepends=True)
        (data / "pdfsets.index").write_text("".join(s for s in lines if OURS not in s.split()))

    clear()
    yield
    clear()


@pytest.fixture(scope="module")
def output(user, madgraph, own_index):
    """That of the manual's card, whose events are also reweighted to the published set."""
    user.run(printed("MadGraph", "partongrid install"), "MADGRAPH")
    return madgraph(changed(CARD, "--pdf=errorset", f"--pdf=errorset,{PUBLISHED}"))


def relaunch(identifier):
    """The card from `launch` on, for another set and with no reweighting."""
    launch = changed(CARD[CARD.index("launch") :], "launch", "launch dy\nset use_syst False")
    return changed(launch, str(OUR_ID), str(identifier))


def cross_section(name, output):
    found = re.search(r"Cross-section : +(\S+) \+- (\S+) pb", output)
    assert found, output
    print(f"\nMadGraph, {name}: {found[1]} +- {found[2]} pb", end="")
    return float(found[1]), float(found[2])


def test_the_cross_section_is_that_of_the_published_set(madgraph, output):
    ours, our_error = cross_section(OURS, output)
    published, error = cross_section(PUBLISHED, madgraph(relaunch(PUBLISHED_ID)))
    assert f"Events generated with PDF: {OURS} ({OUR_ID})" in output
    assert abs(ours - published) < 3 * np.hypot(our_error, error) < 0.05 * published


def test_every_member_and_the_band_are_those_of_the_published_set(user, output):
    """The events are the same, so there is no statistical error."""
    log = user.read("dy/Events/run_01/parton_systematics.log")
    rows = np.loadtxt(log.splitlines(), ndmin=2)
    by_id = {int(identifier): value for *_, identifier, value in rows}
    ours, published = (
        np.array([by_id[first + member] for member in range(MEMBERS)])
        for first in (OUR_ID, PUBLISHED_ID)
    )
    our_band, published_band = (
        [float(side) for side in re.search(rf"{label} \+ *(\S+)% - *(\S+)%", log).groups()]
        for label in ("PDF variation:", rf"PDF {PUBLISHED}: \S+")
    )
    for name, values, (up, down) in (OURS, ours, our_band), (PUBLISHED, published, published_band):
        print(f"\nMadGraph, same events, {name}: {values[0]:.2f} pb +{up} -{down} %", end="")

    assert np.abs(ours / published - 1).max() < 1e-3
    # Members differ by far more than that, so each is the right one.
    assert np.abs(ours / ours[0] - 1).max() > 1e-2
    assert our_band == pytest.approx(published_band, abs=0.03)


def test_the_id_of_a_member_is_refused(madgraph, output):
    assert f"lhaid {OUR_ID + 1} not valid" in madgraph(relaunch(OUR_ID + 1))


def test_an_id_from_another_index_on_the_search_path_is_refused(user, madgraph, output):
    """So the manual installs into the directory that `lhapdf-config` names."""
    user.write("lhapdf/pdfsets.index", user.read("lhapdf/pdfsets.index") + f"91000000 {OURS} 1\n")
    assert "lhaid 91000000 not valid" in madgraph(relaunch(91_000_000))
