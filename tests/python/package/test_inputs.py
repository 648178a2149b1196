"""Functions, arrays and other libraries' members as inputs."""

import os
import threading
from functools import partial
from pathlib import Path

import neopdf.pdf
import numpy as np
import pytest
from support import error
from toy import BARE, TOY, all_flavours, on_mesh, proton

import partongrid

X = np.r_[np.geomspace(1e-7, 0.1, 400, endpoint=False), np.linspace(0.1, 1, 400)]


def through_lhapdf(directory):
    lhapdf = pytest.importorskip("lhapdf", reason="needs LHAPDF's Python module")
    lhapdf.setVerbosity(0)
    lhapdf.pathsPrepend(str(directory.parent))
    return lhapdf.mkPDF(directory.name, 0)


def through_neopdf(directory):
    # NeoPDF tries to download a set that it does not find.
    assert (directory / f"{directory.name}.info").is_file()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("NEOPDF_DATA_PATH", str(directory.parent))
        return neopdf.pdf.PDF.mkPDF(directory.name, 0)


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    return partongrid.generate(TOY | {"name": "Source"}, tmp_path_factory.mktemp("source")).path


@pytest.mark.parametrize(("given", "limit"), [(proton, 1e-10), ({"x": X, **proton(X)}, 1e-4)])
def test_an_input_replaces_the_formulas(given, limit):
    truth = on_mesh(partongrid.Evolution(TOY))
    other = TOY | {"input": {"q": 1.3, "formulas": {"g": "1-x"}}}
    for config in BARE, other:
        assert error(on_mesh(partongrid.Evolution(config, input=given)), truth) < limit


def test_a_function_is_called_only_at_the_start_and_on_this_thread():
    threads = []

    def watched(x):
        threads.append(threading.get_ident())
        # It may use the library itself, and change its argument.
        partongrid.kernels(4, 1.0, 0.1)
        values = proton(x)
        x[:] = 0
        return values

    evolution = partongrid.Evolution(BARE, input=watched)
    calls = len(threads)
    assert error(on_mesh(evolution), on_mesh(partongrid.Evolution(TOY))) < 1e-10
    assert threads == [threading.get_ident()] * calls


@pytest.mark.parametrize("load", [through_lhapdf, through_neopdf])
@pytest.mark.parametrize("scale", [{}, {"q": 3.0}])
def test_a_loaded_member_is_its_set(source, load, scale):
    given = partongrid.Evolution(BARE | {"input": scale}, input=load(source))
    named = partongrid.Evolution({"input": {"set": source, **scale}})
    assert error(on_mesh(given)[:, 1:], on_mesh(named)[:, 1:]) < 1e-8


@pytest.mark.parametrize("load", [through_lhapdf, through_neopdf])
def test_a_loaded_member_is_never_extrapolated(source, load):
    with pytest.raises(partongrid.SettingError, match="input.q: 1.0 is outside the member's"):
        partongrid.Evolution(BARE | {"input": {"q": 1.0}}, input=load(source))
    with pytest.raises(partongrid.SettingError, match="below the input's lowest x"):
        partongrid.Evolution(BARE, input=load(source)).xfxQ(21, 1e-7, 10)


def test_arrays_are_extrapolated_on_request_and_nothing_else_is(source):
    config = BARE | {"input": {"q": 1.3, "extrapolation": "continuation"}}
    evolution = partongrid.Evolution(config, input={"x": X, **proton(X)})
    assert evolution.xfxQ(21, 1e-10, 1.3) == pytest.approx(proton(1e-10)["g"], rel=1e-5)
    for given in proton, through_neopdf(source):
        with pytest.raises(partongrid.SettingError, match="input.extrapolation: .* give arrays"):
            partongrid.Evolution(config, input=given)


def test_a_sum_rule_for_an_argument_that_the_function_lacks_is_refused():
    config = BARE | {"input": {"q": 1.3, "sum_rules": {"momentum": "A"}}}
    with pytest.raises(partongrid.SettingError, match="must take x and, by name, the config's A"):
        partongrid.Evolution(config, input=proton)


def test_a_whole_set_of_lhapdf_is_refused_with_the_remedy(source):
    with pytest.raises(partongrid.SettingError, match="mkPDFs"):
        partongrid.Evolution(BARE, input=through_lhapdf(source).set())


def test_one_evolution_feeds_another():
    first = partongrid.Evolution(TOY)
    second = partongrid.Evolution(BARE | {"input": {"q": 2.0}}, input=first)
    assert error(on_mesh(second), on_mesh(first)) < 1e-8


def test_an_evolution_of_a_set_feeds_another_down_to_its_lowest_x(source):
    first = partongrid.Evolution({"input": {"set": source}})
    second = partongrid.Evolution(BARE | {"input": {"q": 2.0}}, input=first)
    assert error(on_mesh(second)[:, 1:], on_mesh(first)[:, 1:]) < 1e-6
    assert second.xfxQ(21, 1e-6, 10) == pytest.approx(first.xfxQ(21, 1e-6, 10), rel=1e-6)
    with pytest.raises(partongrid.SettingError, match="below the input's lowest x of 1e-6"):
        second.xfxQ(21, 9e-7, 10)


def records(columns):
    return np.rec.fromarrays(list(columns.values()), names=[str(name) for name in columns])


def test_arrays_as_people_hold_them_give_the_same_numbers():
    def at(given):
        return on_mesh(partongrid.Evolution(BARE, input=given))

    own = proton(X)
    codes = dict(zip(["21", "2", "1", "-2", "-1", "3", "-3"], own.values(), strict=True))
    table = {"Q": 1.3, "z": X, "xuv": own["u"] - own["ubar"], "xub": own["ubar"]}
    table |= {name: values for name, values in codes.items() if name not in ("2", "-2")}
    expected = at({"x": X, **own})
    for given in (
        {"x": X, **codes},
        {"x": np.ma.masked_invalid(X), **own},
        records({"x": X, **own}),
        [np.asarray(records({"x": X, **codes}))],
        table,
    ):
        assert error(at(given), expected) < 1e-10
    assert error(at(lambda x: records(proton(x))), at(proton)) == 0


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"x": X, "g": np.ma.masked_greater(1 - X, 0.9)}, r"input\['g'\]: some values are masked"),
        ({"x": np.ma.masked_less(X, 1e-6), "g": 1 - X}, r"input\['x'\]: some values are masked"),
        (lambda x: {"g": np.ma.masked_greater(1 - x, 0.9)}, "some values are masked"),
        (np.ma.array(records({"x": X, "g": X}), mask=[(0, x < 0.1) for x in X]), "are masked"),
        ({"x": X, "g(x)": 1 - X}, "this names f, but the values must be x f"),
        ({"x": X, "2": 1 - X, "2_1": 1 - X}, "this is not a flavour"),
        ({"x": X, "u+": 1 - X}, "does not say how much each has"),
        ({"x": X, "Q": 2, "g": 1 - X}, "no row is at input.q = 1.3 GeV"),
    ],
)
def test_arrays_that_are_not_what_they_seem_are_refused(given, message):
    with pytest.raises(partongrid.SettingError, match=message):
        partongrid.Evolution(BARE, input=given)


def test_a_member_without_its_heavy_fragmentation_is_refused(source):
    config = BARE | {"theory": BARE["theory"] | {"kind": "fragmentation"}, "particle": 211}
    with pytest.raises(partongrid.SettingError, match="raise input.q to 4.5"):
        partongrid.Evolution(config, input=through_neopdf(source))
    assert partongrid.Evolution(
        config | {"input": {"q": 4.5, "nf": 5}}, input=through_neopdf(source)
    )


@pytest.mark.filterwarnings("ignore:in member 1, the input has momentum")
def test_a_list_makes_members(source, tmp_path):
    inputs = [partial(proton, power=4.9), {"x": X, **proton(X, 5.5)}, through_neopdf(source)]
    result = partongrid.generate(BARE | {"name": "Mixed"}, tmp_path, input=iter(inputs))
    assert result.members == 3
    for member, power in enumerate([4.9, 5.5, 5]):
        read = partongrid.Evolution({"input": {"set": result}}, member=member)
        assert read.xfxQ(21, 0.5, 1.3) == pytest.approx(proton(0.5, power)["g"], rel=0.01)


def test_another_fit_is_compared_without_a_verdict(source, tmp_path):
    other = partongrid.generate(BARE, tmp_path, input=partial(proton, power=5.1)).path
    assert not partongrid.compare(other, source)
    values = partongrid.compare(other, source, verdict=False).checks["values"]
    assert values.status == "skip"
    assert all(each.limit is None for each in values.measurements)
    assert max(each.error for each in values.measurements) > 0.01


needs_sets = pytest.mark.skipif("PARTONGRID_SETS" not in os.environ, reason="needs PARTONGRID_SETS")


@needs_sets
@pytest.mark.parametrize("load", [through_lhapdf, through_neopdf])
@pytest.mark.parametrize(
    ("name", "order", "masses"),
    [("NNPDF40_nnlo_as_01180", "nnlo", (1.51, 4.92)), ("cteq6l1", "lo", (1.3, 4.5))],
)
@pytest.mark.filterwarnings("ignore::partongrid.ConfigWarning")
def test_a_set_from_a_published_member_passes(load, name, order, masses, tmp_path):
    member = load(Path(os.environ["PARTONGRID_SETS"]) / name)
    masses = dict(zip(["charm", "bottom"], masses, strict=True))
    theory = {"order": order, "alphas": {"value": 0.118, "q": 91.1876}, "masses": masses}
    result = partongrid.run({"name": "Again", "theory": theory}, tmp_path, input=member)
    assert result.passed, result


@needs_sets
@pytest.mark.parametrize("load", [through_lhapdf, through_neopdf])
@pytest.mark.parametrize("name", ["NNPDF40_nnlo_as_01180", "cteq6l1", "MSHT20qed_nnlo"])
@pytest.mark.filterwarnings("ignore::partongrid.ConfigWarning")
def test_a_published_member_comes_back(load, name):
    member = load(Path(os.environ["PARTONGRID_SETS"]) / name)
    config = BARE | {"input": {"q": 10}, "theory": BARE["theory"] | {"qed": "qed" in name}}
    evolution, xs = partongrid.Evolution(config, input=member), np.geomspace(1e-5, 0.9, 50)
    truth = [[member.xfxQ2(code, x, 100.0) for code in evolution.flavors()] for x in xs]
    assert error(all_flavours(evolution, xs, 10), np.array(truth)) < 1e-6
