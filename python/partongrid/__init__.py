"""Evolve parton distributions and write LHAPDF sets of checked accuracy.

A config is the path of a YAML file, or a dict with the same keys. Scales are Q in GeV, and all
distributions are x f(x).
"""

from ._errors import ConfigWarning, Error, FileError, IoError, SettingError
from ._evolution import Evolution, Kernels, kernels
from ._fk_table import fk_table
from ._native import VERSION
from ._operators import Operators
from ._results import Check, Generated, Inspection, Installed, Measurement, Report
from ._sets import compare, generate, inspect, install, run, validate

__version__ = VERSION
__all__ = [
    "Check",
    "ConfigWarning",
    "Error",
    "Evolution",
    "FileError",
    "Generated",
    "Inspection",
    "Installed",
    "IoError",
    "Kernels",
    "Measurement",
    "Operators",
    "Report",
    "SettingError",
    "compare",
    "fk_table",
    "generate",
    "inspect",
    "install",
    "kernels",
    "run",
    "validate",
]
