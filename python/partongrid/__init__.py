"""Evolve parton distributions and write LHAPDF sets of checked accuracy.

A config is the path of a YAML file, or a dict with the same keys. Scales are Q in GeV, and all
distributions are x f(x).
"""

from ._converting import combine, convert
from ._errors import ConfigWarning, Error, FileError, IoError, SettingError
from ._evolution import Evolution, Kernels, kernels
from ._fk_table import fk_table
from ._loaded import LoadedMember, LoadedSet, Uncertainty, load
from ._native import VERSION
from ._operators import Operators
from ._results import Check, Converted, Generated, Inspection, Installed, Measurement, Report
from ._sets import compare, generate, inspect, install, run, validate
from ._structure import StructureFunction

__version__ = VERSION
__all__ = [
    "Check",
    "ConfigWarning",
    "Converted",
    "Error",
    "Evolution",
    "FileError",
    "Generated",
    "Inspection",
    "Installed",
    "IoError",
    "Kernels",
    "LoadedMember",
    "LoadedSet",
    "Measurement",
    "Operators",
    "Report",
    "SettingError",
    "StructureFunction",
    "Uncertainty",
    "combine",
    "compare",
    "convert",
    "fk_table",
    "generate",
    "inspect",
    "install",
    "kernels",
    "load",
    "run",
    "validate",
]
