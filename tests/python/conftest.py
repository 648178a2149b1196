"""Tests of partongrid against programs that others wrote.

PARTONGRID names the binary, and PARTONGRID_PYTHIA_GRIDS Pythia's pdfdata directory.
"""

import pytest

pytest.register_assert_rewrite("support")


@pytest.fixture(scope="session")
def lhapdf_path(tmp_path_factory):
    """A search path for LHAPDF with our MSTW 2008 LO set, the published one and a control.

    It holds nothing else, so that no program can fall back on a set of its own.
    """
    from support import CONFIGS, CONTROL, OURS, PUBLISHED, partongrid

    work, data = tmp_path_factory.mktemp("sets"), tmp_path_factory.mktemp("lhapdf")
    config = CONFIGS / "mstw2008lo.yaml"
    # The same input with a weaker coupling, which radiates less sea.
    weaker = config.read_text().replace("0.68183", "0.55").replace(OURS, CONTROL)
    (work / "control.yaml").write_text(weaker)
    for source in config, work / "control.yaml":
        partongrid("generate", source, "-o", work)
    for directory in work / OURS, work / CONTROL, CONFIGS.parent / "grids" / PUBLISHED:
        partongrid("install", directory, "--to", data)
    (data / "lhapdf.conf").write_text(
        "Verbosity: 1\nInterpolator: logcubic\nExtrapolator: continuation\nForcePositive: 0\n"
    )
    (data / "pdfsets.index").touch()
    return data
