"""Tests of partongrid against programs that others wrote.

PARTONGRID names the binary, and PARTONGRID_PYTHIA_GRIDS Pythia's pdfdata directory.
"""

import pytest

pytest.register_assert_rewrite("support")
