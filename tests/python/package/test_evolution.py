"""Values, the operator and the kernels, against the references in tests/data."""

import json
import math
import warnings

import numpy as np
import pytest
from support import error
from toy import ROOT, THEORY, TOY, all_flavours, on_mesh

import partongrid

DATA = ROOT / "tests/data"


def table(name):
    lines = [line for line in (DATA / name).read_text().splitlines() if line[0] != "#"]
    return lines[0].split(","), np.loadtxt(lines[1:], delimiter=",")


@pytest.fixture(scope="module")
def toy():
    return partongrid.Evolution(TOY)


@pytest.mark.parametrize(
    ("case", "limit"), [("laplace/benchmark_lo", 1e-9), ("hoppet/qed_nnlo", 2e-7)]
)
def test_values_match_the_references(case, limit):
    header, rows = table(f"{case}.csv")
    x, q, alphas = rows[rows[:, 0] <= 0.9, :3].T
    columns = [place for place, name in enumerate(header) if name.lstrip("-").isdigit()]
    codes, truth = [int(header[place]) for place in columns], rows[rows[:, 0] <= 0.9][:, columns]
    evolution = partongrid.Evolution(DATA / f"{case}.yaml")
    assert evolution.flavors() == codes
    assert error(evolution.xfxQ(codes, x[:, None], q[:, None]), truth) <= limit
    assert error(all_flavours(evolution, x, q), truth) <= limit
    np.testing.assert_allclose(evolution.alphasQ(q), alphas, rtol=1e-9)


def test_arguments_broadcast(toy):
    pids, xs, qs = np.array([21, -2, 0, 6]), np.array([0.5, 1e-4, 1.0]), np.array([100, 2])
    values = toy.xfxQ(pids[:, None, None], xs[:, None], qs)
    one_by_one = [[[toy.xfxQ(int(p), float(x), int(q)) for q in qs] for x in xs] for p in pids]
    np.testing.assert_allclose(values, one_by_one, rtol=1e-10)
    assert (values[0] == values[2]).all() and not values[3].any() and values[0, 0, 0] > 0
    np.testing.assert_array_equal(toy.xfxQ2(21, xs[::-1, None], qs**2), values[0, ::-1])
    assert toy.xfxQ(21, np.empty((0, 3)), 10).shape == (0, 3)
    assert toy.xfxQ([], 0.1, 10).shape == toy.alphasQ([]).shape == (0,)
    assert toy.alphasQ2([[4.0], [9.0]]).tolist() == [[toy.alphasQ(2)], [toy.alphasQ(3)]]


def test_numbers_give_numbers(toy):
    values = toy.xfxQ(21, 0.1, 1.3), toy.xfxQ(0.1, 1.3)[21], toy.alphasQ(1.3)
    assert all(isinstance(value, float) for value in values)
    assert values == pytest.approx([1.7 * 0.1**-0.1 * 0.9**5] * 2 + [0.35], rel=1e-12)


def test_a_dict_means_what_a_file_does(toy, tmp_path):
    (tmp_path / "toy.yaml").write_text(json.dumps(TOY))
    from_numpy = THEORY | {"alphas": {"value": np.float64(0.35), "q": np.array(1.3)}}
    nameless = {"theory": from_numpy, "input": TOY["input"]}
    for config in tmp_path / "toy.yaml", str(tmp_path / "toy.yaml"), nameless:
        np.testing.assert_array_equal(on_mesh(partongrid.Evolution(config)), on_mesh(toy))


def test_a_member_is_chosen_by_number():
    config = ROOT / "configs/variations.yaml"
    first, other = (partongrid.Evolution(config, member=member) for member in (0, 1))
    assert first.xfxQ(21, 0.1, 10) != other.xfxQ(21, 0.1, 10)
    assert first.notes


def test_the_operator_evolves_another_input(toy):
    other = {"q": 1.3, "formulas": {"g": "x^0.2 * (1-x)^6", "sbar": "x^0.5 * (1-x)^7"}}
    x_in, x_out = np.r_[np.geomspace(1e-4, 0.1, 30), np.linspace(0.12, 1, 45)], [0.4, 1e-3, 0.02]
    operator, codes = toy.operator(x_in, x_out, 50), toy.flavors()
    assert operator.shape == (11, 3, 11, 75)
    xf = np.zeros((11, 75))
    xf[codes.index(21)], xf[codes.index(-3)] = (
        x_in**0.2 * (1 - x_in) ** 6,
        x_in**0.5 * (1 - x_in) ** 7,
    )
    truth = all_flavours(partongrid.Evolution(TOY | {"input": other}), x_out, 50)
    assert error(np.tensordot(operator, xf).T, truth) < 1e-5
    assert not operator[:, :, codes.index(4)].any()


@pytest.mark.parametrize(
    ("x_in", "is_coarse"),
    [
        (np.geomspace(1e-5, 1, 50), True),
        (np.geomspace(1e-5, 1, 170), True),
        (np.linspace(1e-5, 1, 50), True),
        (1e-5 ** np.linspace(1, 0, 25) ** 2, True),
        (1e-5 ** np.linspace(1, 0, 40) ** 2, False),
        (np.geomspace(1e-5, 1, 400), False),
    ],
)
def test_an_operator_that_is_off_gets_a_warning(toy, x_in, is_coarse):
    x_out = [1e-5, 1e-3, 0.1, 0.5, 0.8, 0.85, 0.9]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        operator = toy.operator(x_in, x_out, 1000)
    found = np.tensordot(operator, all_flavours(toy, x_in, 1.3).T).T
    assert (error(found, all_flavours(toy, x_out, 1000)) > 1e-3) == is_coarse
    assert ["add values there" in str(own.message) for own in caught] == [True] * is_coarse


def test_flavours_have_names(toy):
    assert toy.xfxQ("gluon", 0.1, 10) == toy.xfxQ(21, 0.1, 10)
    assert toy.xfxQ(["ubar", 3], 0.1, 10).tolist() == toy.xfxQ([-2, 3], 0.1, 10).tolist()
    with pytest.raises(partongrid.SettingError, match="pid: this is not a flavour"):
        toy.xfxQ("glue", 0.1, 10)


def test_kernels_match_high_precision_arithmetic():
    _, rows = table("mpmath/kernels.csv")
    for nf in set(rows[:, 0]):
        own = rows[rows[:, 0] == nf]
        kernels = partongrid.kernels(nf, own[:, 1], own[:, 2])
        found = np.stack([kernels.ff, kernels.fg, kernels.gf, kernels.gg, kernels.ns], axis=-1)
        assert error(found, own[:, 3:]) < 1e-8
    assert partongrid.kernels(4, [[1.0], [2.0]], [0.1, 0.2, 0.3]).gg.shape == (2, 3)
    assert math.isfinite(partongrid.kernels(4, 1.0, 0.1).ns)
