"""Herwig generates Drell-Yan events from our set."""

import re

import pytest
from manual import changed, printed
from user import OURS, compare

HARD_PROCESS_ONLY = """\
set EventGenerator:EventHandler:CascadeHandler NULL
set EventGenerator:EventHandler:HadronizationHandler NULL
set EventGenerator:EventHandler:DecayHandler NULL
set /Herwig/Analysis/Basics:CheckQuark No
"""
CARD = printed("Herwig", "saverun")
COMMANDS = printed("Herwig", "Herwig run")


@pytest.fixture(scope="module")
def herwig(user):
    """Runs a card, and returns the number of events and the cross section with its error."""
    user.run(printed("Herwig", "Herwig init"), "HERWIG")

    def run(card, commands):
        user.write("dy.in", card)
        user.run(f"rm -f dy.out dy.run\n{commands}", "HERWIG")
        # Such as 1.670(3)e+00, in nb.
        total = r"Total \(from generated events\): +(\d+) +\d+ +(\d+\.?(\d*))\((\d+)\)e(\S+)"
        events, value, decimals, error, exponent = re.search(total, user.read("dy.out")).groups()
        unit = 1e3 * 10 ** int(exponent)
        return int(events), (float(value) * unit, int(error) * unit / 10 ** len(decimals))

    return run


def test_full_events_are_generated(user, herwig):
    """Showers and multiple interactions reach x and Q that the hard process does not."""
    events, _ = herwig(CARD, COMMANDS)
    assert events == 100
    log = user.read("dy.log")
    assert "/Herwig/UnderlyingEvent/" in log and "performed by ClusterHadHandler" in log


def test_the_cross_section_is_that_of_the_published_set(herwig):
    def cross_section(name):
        card = changed(changed(CARD, OURS, name), "saverun", HARD_PROCESS_ONLY + "saverun")
        return herwig(card, changed(COMMANDS, "-N 100", "-N 25000"))[1]

    compare("Herwig", cross_section, tolerance=0.015)


def test_without_its_own_defaults_herwig_needs_ct14(user):
    user.write("dy.in", CARD)
    assert "CT14" in user.run("Herwig read dy.in", "HERWIG", succeeds=False)
