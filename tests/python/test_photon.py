"""Pythia 8 generates lepton pairs from the photons of a QED set of ours."""

import math

import numpy as np
import pytest
from support import CONFIGS, evaluate, generate, pythia

CONFIG = CONFIGS / "qed.yaml"
ENERGY = 13000
MASSES = (100, 110)
MIN_PT = 30
ALPHA = 1 / 137.036
# GeV^-2 in mb.
CONVERSION = 0.3893794


def collider(member):
    return pythia(
        f"Beams:eCM = {ENERGY}",
        f"PDF:pSet = LHAGrid1:{member}",
        "PhotonCollision:gmgm2mumu = on",
        f"PhaseSpace:mHatMin = {MASSES[0]}",
        f"PhaseSpace:mHatMax = {MASSES[1]}",
        f"PhaseSpace:pTHatMin = {MIN_PT}",
        "SigmaProcess:alphaEMorder = 0",
        # The factorisation scale is the pair's mass.
        "SigmaProcess:factorScale2 = 4",
        "PartonLevel:all = off",
        "HadronLevel:all = off",
        "Random:setSeed = on",
        "Random:seed = 5",
    )


def expected_cross_section():
    """Breit and Wheeler's cross section, folded with the photon of `eval`, in mb."""
    nodes, weights = np.polynomial.legendre.leggauss(40)
    total = 0.0
    for node, weight in zip(*np.polynomial.legendre.leggauss(3), strict=True):
        mass = np.mean(MASSES) + node * np.ptp(MASSES) / 2
        reach = math.log(ENERGY / mass)
        photon = evaluate(CONFIG, np.exp(reach * (nodes - 1)), [mass], [22]).ravel()
        luminosity = reach * np.sum(weights * photon * photon[::-1])
        cosine = math.sqrt(1 - (2 * MIN_PT / mass) ** 2)
        partonic = 4 * math.pi * ALPHA**2 / mass**2 * (2 * math.atanh(cosine) - cosine)
        total += weight * np.ptp(MASSES) / mass * luminosity * partonic
    return CONVERSION * total


def test_photons_make_muon_pairs_at_the_expected_rate(tmp_path):
    generator = collider(generate(CONFIG, tmp_path))
    assert generator.init()
    assert all(generator.next() for _ in range(40_000))
    assert [generator.process[i].idAbs() for i in range(3, 7)] == [22, 22, 13, 13]
    info = generator.infoPython()
    print(f"\n{1e12 * info.sigmaGen():.1f} fb, expected {1e12 * expected_cross_section():.1f} fb")
    assert info.sigmaErr() < 0.004 * info.sigmaGen()
    assert info.sigmaGen() == pytest.approx(expected_cross_section(), rel=0.015)
