"""Loaded sets and functions with sum rules as inputs, and evolutions in other processes."""

import copy
import json
import math
import pickle

import numpy as np
import pytest
from fits import write_fit
from toy import BARE, MESH, THEORY, TOY, on_mesh, proton

import partongrid

pytestmark = pytest.mark.filterwarnings("error")
RULES = {"momentum": "Ag", "u_valence": "Au"}
RULED = BARE | {"input": {"q": 1.3, "parameters": {"power": 4}, "sum_rules": RULES}}


def fit(x, Ag, Au, power):
    return {"g": Ag * x**-0.1 * (1 - x) ** power, "u": Au * x**0.8 * (1 - x) ** 3, "d": valence(x)}


def valence(x):
    return x**0.8 * (1 - x) ** 4 / beta(0.8, 5)


def beta(a, b):
    return math.gamma(a) * math.gamma(b) / math.gamma(a + b)


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    variations = {"variations": [{"alphas": 0.33}, {"alphas": 0.37}]}
    config = TOY | {"name": "Daily", "input": TOY["input"] | variations}
    return partongrid.generate(config, tmp_path_factory.mktemp("sets")).path


def test_a_loaded_set_or_member_is_input_set(source, tmp_path):
    pdfs, bare = partongrid.load(source), {"name": "Again", "mesh": MESH}
    for number, (given, keys) in enumerate(
        [(pdfs, {}), (pdfs[2], {"members": [2]}), ([pdfs[0], pdfs[1]], {"members": [0, 1]})]
    ):
        by_name = partongrid.generate(
            bare | {"input": {"set": source, **keys}}, tmp_path / f"a{number}"
        )
        loaded = partongrid.generate(bare, tmp_path / f"b{number}", input=given)
        assert loaded.notes == by_name.notes
        for file in by_name.path.glob("*.dat"):
            assert (loaded.path / file.name).read_bytes() == file.read_bytes()


def test_a_loaded_member_replaces_formulas_and_mixes_with_functions(source):
    member = partongrid.load(source)[0]
    softer = TOY | {"input": TOY["input"] | {"formulas": {"g": "(1-x)^9"}}}
    expected = member.xfxQ(21, 0.1, 100)
    assert partongrid.Evolution(softer, input=member).xfxQ(21, 0.1, 100) == pytest.approx(
        expected, 1e-2
    )
    mixed = partongrid.Evolution(BARE, input=[proton, member], member=1)
    assert mixed.xfxQ(21, 0.1, 100) == pytest.approx(expected, 1e-2)
    with pytest.raises(
        partongrid.SettingError, match=r"input\.set: the input is given by the program too"
    ):
        partongrid.Evolution({"input": {"set": source}}, input=member)


def test_sum_rules_fix_the_arguments_of_each_function():
    for member, power in enumerate([4, 6]):
        inputs = [fit, lambda x, power, **rest: fit(x, power=power + 2, **rest)]
        evolution = partongrid.Evolution(RULED, input=inputs, member=member)
        up = 2 / beta(0.8, 4)
        gluon = (1 - up * beta(1.8, 4) - beta(1.8, 5) / beta(0.8, 5)) / beta(0.9, power + 1)
        expected = fit(0.2, gluon, up, power)
        assert evolution.xfxQ(["g", "u"], 0.2, 1.3) == pytest.approx(
            [expected["g"], expected["u"]], 1e-8
        )
    assert any(f"the u_valence sum rule gives Au = {up:.4f}" in note for note in evolution.notes)


def test_a_sum_rule_can_fix_an_exponent():
    config = BARE | {"input": {"q": 1.3, "sum_rules": {"momentum": "power"}}}
    # The toy has a momentum of 1 at this power, to seven digits.
    assert on_mesh(partongrid.Evolution(config, input=proton)) == pytest.approx(
        on_mesh(partongrid.Evolution(TOY)), rel=1e-4, abs=1e-9
    )


def test_sum_rules_that_cannot_apply_are_refused():
    x = np.geomspace(1e-5, 1, 50)
    for given, message in [
        (proton, "the function must take x and, by name, the config's power, Ag, Au"),
        (lambda x, **_: proton(x), "no values of these parameters were found"),
        ({"x": x, **proton(x)}, "this goes with input.formulas, or with functions"),
    ]:
        with pytest.raises(partongrid.SettingError, match=message):
            partongrid.Evolution(RULED, input=given)


def test_an_exception_during_the_search_comes_back_unchanged():
    def fragile(x, Ag, **rest):
        if Ag != 1:
            raise KeyError(Ag)
        return fit(x, Ag, **rest)

    with pytest.raises(KeyError):
        partongrid.Evolution(RULED, input=fragile)


def test_an_evolution_can_be_pickled_whatever_its_input(source):
    x = np.geomspace(1e-6, 1, 200)
    for config, given, member in [
        (TOY, None, 0),
        (BARE, [proton, lambda x: proton(x, 5.01)], 1),
        (RULED, lambda x, **parameters: fit(x, **parameters), 0),
        (BARE, {"x": x, **proton(x)}, 0),
        (BARE, partongrid.Evolution(TOY), 0),
        ({}, partongrid.load(source), 2),
    ]:
        evolution = partongrid.Evolution(config, input=given, member=member)
        for again in pickle.loads(pickle.dumps(evolution)), copy.deepcopy(evolution):
            assert (on_mesh(again) == on_mesh(evolution)).all() and again.notes == evolution.notes


def test_a_pickle_of_a_config_that_has_changed_is_refused(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "toy.yaml").write_text(json.dumps(TOY))
    pickled = pickle.dumps(partongrid.Evolution("toy.yaml"))
    monkeypatch.chdir(tmp_path.parent)
    assert pickle.loads(pickled).alphasQ(1.3) == pytest.approx(0.35)
    (tmp_path / "toy.yaml").write_text(json.dumps(TOY | {"theory": THEORY | {"order": "nlo"}}))
    with pytest.raises(partongrid.Error, match="has changed since"):
        pickle.loads(pickled)


def test_a_loaded_set_stands_for_its_path(tmp_path):
    pdfs = partongrid.load(write_fit(tmp_path, "Standing", "hessian", 5))
    assert len(partongrid.load(partongrid.convert(pdfs, "Stood", tmp_path, hessian=2))) == 3
