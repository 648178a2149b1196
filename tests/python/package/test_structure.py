"""Structure functions, and the fit to HERA's data that is built on them."""

import os
import re
import subprocess
import sys
from pathlib import Path

import lhapdf
import numpy as np
import pytest
from toy import ROOT, THEORY, TOY, proton

import partongrid
from partongrid import StructureFunction as F

NLO = TOY | {"theory": THEORY | {"order": "nlo"}}


def loaded(directory):
    lhapdf.setVerbosity(0)
    lhapdf.pathsPrepend(str(directory.parent))
    return lhapdf.getPDFSet(directory.name)


@pytest.mark.filterwarnings("ignore:the input has")
def test_each_name_has_the_value_of_hoppet():
    case = ROOT / "tests/data/structure/nlo_scales"
    table = np.genfromtxt(case.with_suffix(".csv"), delimiter=",", names=True, skip_header=1)
    table = table[table["x"] == 0.1]
    values = partongrid.Evolution(case.with_suffix(".yaml")).structure_functions(0.1, table["q"])
    assert list(values) == list(F) and len(values) == 17
    for function, found in values.items():
        assert found == pytest.approx(table[str(function.value)], rel=1e-6), function


def test_the_operator_has_the_axes_of_its_arguments():
    evolution, x_in = partongrid.Evolution(NLO), 1e-5 ** np.linspace(1, 0, 50) ** 2
    x, q, functions = np.array([[1e-4], [0.3]]), [2.0, 10.0, 300.0], [F.F3_W_MINUS, 901]
    operator = evolution.structure_operator(functions, x_in, x, q)
    assert operator.shape == (2, 2, 3, 11, 50)
    xf = evolution.xfxQ(np.array(evolution.flavors())[:, None], x_in, 1.3)
    truth = evolution.structure_functions(x, q)
    assert np.allclose(np.tensordot(operator, xf), [truth[own] for own in functions], 1e-4, 0)
    assert evolution.structure_operator(900, x_in, 0.1, 2.0).shape == (11, 50)
    with pytest.raises(partongrid.SettingError, match="911 is not a structure function"):
        evolution.structure_operator(911, x_in, 0.1, 2.0)


def test_polarised_partons_are_refused():
    with pytest.raises(partongrid.SettingError, match="polarised distributions"):
        partongrid.Evolution(ROOT / "configs/polarised.yaml").structure_functions(0.1, 10.0)


def test_lhapdf_reads_every_member_of_a_set_of_them(tmp_path):
    config = NLO | {"name": "Functions", "structure_functions": True}
    inputs = [proton, lambda x: proton(x, power=5.02)]
    result = partongrid.run(config, tmp_path, input=inputs)
    assert result.passed
    pdfs = loaded(result.path).mkPDFs()
    assert pdfs[0].flavors() == [900, 901, 908, 909, 910, 930, 931, 932, 940, 941, 942]
    for pdf, given in zip(pdfs, inputs, strict=True):
        truth = partongrid.Evolution(config, input=given).structure_functions(0.123, 77.0)
        for code in pdf.flavors():
            assert pdf.xfxQ(code, 0.123, 77.0) == pytest.approx(truth[code], rel=0.01)


@pytest.mark.skipif("PARTONGRID_HERA" not in os.environ, reason="needs PARTONGRID_HERA")
def test_the_fit_to_hera_finds_the_gluon_of_xfitter(tmp_path):
    data = Path(os.environ["PARTONGRID_HERA"])
    command = [sys.executable, ROOT / "examples/fit_hera.py", data, tmp_path]
    printed = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    chi2 = float(re.search(r"chi2 = (\S+) for 1145 points", printed)[1])
    assert abs(chi2 - 1550.7) < 3
    assert (tmp_path / "HeraFit.png").read_bytes().startswith(b"\x89PNG")

    fitted = loaded(tmp_path / "HeraFit")
    pdfs = fitted.mkPDFs()
    for row in np.genfromtxt(data / "xfitter-set.csv", delimiter=",", names=True):
        gluon = fitted.uncertainty([pdf.xfxQ(21, row["x"], row["q"]) for pdf in pdfs])
        pull, ratio = (gluon.central - row["g"]) / row["g_error"], gluon.errsymm / row["g_error"]
        print(f"x = {row['x']}, Q = {row['q']}: off by {pull:.2f} sigma, error {ratio:.2f} times")
        assert abs(pull) < 0.5
        assert row["x"] < 1e-3 or abs(ratio - 1) < 0.25
