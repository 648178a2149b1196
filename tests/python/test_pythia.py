"""Pythia 8 generates events from our MSTW 2008 LO set. `-s` shows the figures."""

import math

import pytest
from support import CONFIGS, generate, pythia

BUILT_IN_MSTW_LO = 5
BUILT_IN_CTEQ6L1 = 8
EVENTS = 300_000
TOLERANCE = 0.01

PROCESSES = {
    "W": ["WeakSingleBoson:ffbar2W = on"],
    "Z": [
        "WeakSingleBoson:ffbar2gmZ = on",
        "PhaseSpace:mHatMin = 66",
        "PhaseSpace:mHatMax = 116",
    ],
}


def collider(process, pdf_set, seed, *settings):
    generator = pythia(
        "Beams:eCM = 13000",
        f"PDF:pSet = {pdf_set}",
        "Random:setSeed = on",
        f"Random:seed = {seed}",
        *PROCESSES[process],
        *settings,
    )
    assert generator.init()
    return generator


def cross_section(process, pdf_set, seed, events=EVENTS):
    """The cross section and its statistical error, in nb."""
    generator = collider(
        process,
        pdf_set,
        seed,
        "ProcessLevel:resonanceDecays = off",
        "PartonLevel:all = off",
        "HadronLevel:all = off",
    )
    assert all(generator.next() for _ in range(events))
    info = generator.infoPython()
    return 1e6 * info.sigmaGen(), 1e6 * info.sigmaErr()


def difference(label, result, reference):
    """The relative difference of two independent results, and its statistical error."""
    (a, a_error), (b, b_error) = result, reference
    shift, noise = a / b - 1, a / b * math.hypot(a_error / a, b_error / b)
    print(
        f"\n{label}: {a:.2f} +- {a_error:.2f} nb against {b:.2f} +- {b_error:.2f} nb,"
        f" {shift:+.2%} +- {noise:.2%}"
    )
    return shift, noise


@pytest.fixture(scope="module")
def our_set(tmp_path_factory):
    member = generate(CONFIGS / "mstw2008lo.yaml", tmp_path_factory.mktemp("set"))
    return f"LHAGrid1:{member}"


@pytest.fixture(scope="module", params=PROCESSES)
def process(request):
    return request.param


@pytest.fixture(scope="module")
def seed(process):
    """The first of three seeds that no other process uses."""
    return {"W": 10, "Z": 20}[process]


@pytest.fixture(scope="module")
def built_in(process, seed):
    return cross_section(process, BUILT_IN_MSTW_LO, seed)


def test_cross_section_agrees_with_built_in_mstw(process, seed, our_set, built_in):
    ours = cross_section(process, our_set, seed + 1)
    shift, noise = difference(f"{process}, partongrid", ours, built_in)
    assert 0 < noise < 0.002
    assert abs(shift) < TOLERANCE


def test_another_pdf_does_not_agree(process, seed, built_in):
    other = cross_section(process, BUILT_IN_CTEQ6L1, seed + 2, events=50_000)
    shift, noise = difference(f"{process}, CTEQ6L1", other, built_in)
    assert abs(shift) > TOLERANCE + 5 * noise


def test_full_events_are_generated(process, seed, our_set):
    """Showers and multiple interactions reach x and Q that the hard process does not."""
    generator = collider(process, our_set, seed)
    statuses = set()
    for _ in range(50):
        assert generator.next()
        particles = [generator.event[i] for i in range(generator.event.size())]
        final = [particle for particle in particles if particle.isFinal()]
        assert any(particle.isHadron() for particle in final)
        assert sum(particle.e() for particle in final) == pytest.approx(13000, rel=1e-5)
        statuses.update(particle.statusAbs() for particle in particles)
    # Partons drawn from the PDF by a further interaction, and by the initial shower.
    assert {31, 41} <= statuses


def test_pythia_does_not_fall_back_on_another_pdf(tmp_path):
    """So a successful `init` above means that our file was read."""
    missing = f"PDF:pSet = LHAGrid1:{tmp_path / 'missing.dat'}"
    assert not pythia(missing, *PROCESSES["W"]).init()
