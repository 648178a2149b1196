"""A Pythia that was built with LHAPDF generates Drell-Yan events from our set."""

from manual import changed, printed
from user import OURS, compare, environment_of

# It runs in the Python of Pythia's own environment.
PROGRAM = """\
import sys
import pythia8

pythia = pythia8.Pythia(sys.argv[1], False)
assert pythia.readFile("dy.cmnd") and pythia.init()
assert all(pythia.next() for _ in range(pythia.mode("Main:numberOfEvents")))
info = pythia.infoPython()
hadrons = sum(pythia.event[i].isHadron() for i in range(pythia.event.size()))
with open("dy.result", "w") as result:
    print(1e9 * info.sigmaGen(), 1e9 * info.sigmaErr(), hadrons, file=result)
"""
PROCESS = """\
Beams:eCM = 13000
WeakSingleBoson:ffbar2gmZ = on
23:onMode = off
23:onIfAny = 11
PhaseSpace:mHatMin = 66
PhaseSpace:mHatMax = 116
Print:quiet = on
"""
HARD_PROCESS_ONLY = "PartonLevel:all = off\nHadronLevel:all = off\n"


def pythia(user, name, settings):
    """The cross section and its error in pb, and the number of hadrons in the last event."""
    selection = changed(printed("Pythia", "LHAPDF6"), OURS, name)
    user.write("dy.cmnd", selection + PROCESS + settings)
    user.write("dy.py", PROGRAM)
    user.run(f"python dy.py '{environment_of('HERWIG')}/share/Pythia8/xmldoc'", "HERWIG")
    return [float(word) for word in user.read("dy.result").split()]


def test_full_events_are_generated(user):
    *_, hadrons = pythia(user, OURS, "Main:numberOfEvents = 20\n")
    assert hadrons > 0


def test_the_cross_section_is_that_of_the_published_set(user):
    settings = HARD_PROCESS_ONLY + "Main:numberOfEvents = 40000\n"
    compare("Pythia", lambda name: pythia(user, name, settings)[:2], tolerance=0.015)
