"""FK tables, against their grids convolved with a set that LHAPDF reads. `-s` shows the figures."""

import pickle

import numpy as np
import pytest
from pineappl.boc import BinsWithFillLimits, Channel, Kinematics, Order, ScaleFuncForm, Scales
from pineappl.convolutions import Conv, ConvType
from pineappl.fk_table import FkTable
from pineappl.grid import Grid
from pineappl.interpolation import Interp, MappingMethod, ReweightingMethod
from pineappl.pids import PidBasis
from toy import FORMULAS, THEORY, TOY, proton

import partongrid

NNLO = THEORY | {"order": "nnlo"}
CHANNELS = [
    [([quark, -quark], 1.0) for quark in (1, -1, 2, -2, 3, 4, 5)],
    [([21, quark], 0.1) for quark in (1, 2, -3, 4)],
    [([21, 21], 0.01)],
]


def random_grid(channels=CHANNELS, types=((False, False), (False, False))):
    """Events from Q = 2 GeV to 2 TeV, in four bins of the first x, and at two orders."""
    x = Interp(2e-7, 1.0, 50, 3, ReweightingMethod.ApplGridX, MappingMethod.ApplGridF2)
    q2 = Interp(3.0, 1e7, 12, 3, ReweightingMethod.NoReweight, MappingMethod.ApplGridH0)
    scale, none = ScaleFuncForm.Scale(0), ScaleFuncForm.NoScale(0)
    fac, frg = (scale if any(own[1] == flag for own in types) else none for flag in (False, True))
    grid = Grid(
        PidBasis.Pdg,
        [Channel(entries) for entries in channels],
        [Order(0, 2, 0, 0, 0), Order(1, 2, 0, 0, 0)],
        BinsWithFillLimits.from_fill_limits([1e-4, 1e-2, 0.1, 0.4, 0.7]),
        [Conv(ConvType(*own), 2212) for own in types],
        [q2, *len(types) * [x]],
        [Kinematics.Scale(0), *map(Kinematics.X, range(len(types)))],
        Scales(scale, fac, frg),
    )
    random = np.random.default_rng(1)
    for _ in range(400):
        xs = 10 ** -(random.uniform(0.4, 2, len(types)) ** 2)
        point = [4 * 10 ** random.uniform(0, 6), *xs]
        grid.fill(random.integers(2), xs[0], random.integers(len(channels)), point, xs.prod())
    if len(types) > 1:
        grid.optimize()
    return grid


def convolved(grid, *pdfs, **options):
    functions = [own.xfxQ2 for own in pdfs]
    if isinstance(grid, FkTable):
        return grid.convolve(grid.convolutions, functions)
    return grid.convolve(grid.convolutions, functions, pdfs[0].alphasQ2, **options)


class Input:
    """The toy's formulas, which know of no evolution."""

    def xfxQ2(self, code, x, q2):
        assert q2 == pytest.approx(1.3**2)
        names = {21: "g", 2: "u", -2: "ubar", 3: "s", -3: "sbar"}
        return proton(x).get(names.get(code, code), 0.0)


def assert_agree(found, expected, limit=5e-5):
    error = np.abs(found / expected - 1).max()
    print(f"{error:.1e}")
    assert error < limit


@pytest.mark.filterwarnings("error")
def test_the_table_gives_what_the_grid_gives_with_our_set(tmp_path):
    lhapdf = pytest.importorskip("lhapdf", reason="needs LHAPDF's Python module")
    mesh = {"x": {"min": 1e-5}, "q": {"max": 4000}, "tolerance": 3e-5}
    partongrid.generate(TOY | {"name": "Fine", "theory": NNLO, "mesh": mesh}, tmp_path)
    lhapdf.setVerbosity(0)
    lhapdf.pathsPrepend(str(tmp_path))
    pdf, grid = lhapdf.mkPDF("Fine", 0), random_grid()
    grid.write_lz4(str(tmp_path / "grid.pineappl.lz4"))

    table = partongrid.fk_table(tmp_path / "grid.pineappl.lz4", partongrid.Operators(NNLO, q=1.3))
    table.write_lz4(str(tmp_path / "table.pineappl.lz4"))
    table = FkTable.read(str(tmp_path / "table.pineappl.lz4"))
    assert_agree(convolved(table, Input(), Input()), convolved(grid, pdf, pdf))


def test_the_evolution_basis_a_gluon_of_code_zero_chosen_orders_and_given_nodes():
    evolution = partongrid.Evolution(TOY)
    mask, nodes = np.array([False, True]), 2e-7 ** np.linspace(0, 1, 70) ** 2
    channels = [[([code], 1.0 + code / 10) for code in range(-5, 6) if code], [([21], 1.0)]]
    grids = [random_grid(own, [(False, False)]) for own in (channels, [channels[0], [([0], 1.0)]])]
    expected = convolved(grids[0], evolution, order_mask=mask)
    grids[0].rotate_pid_basis(PidBasis.Evol)
    for grid in grids:
        table = partongrid.fk_table(grid, evolution, x_in=nodes, order_mask=mask)
        assert sorted(table.x_grid()) == pytest.approx(sorted(nodes))
        assert_agree(convolved(table, Input()), expected)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("kind", "flags"), [("polarised", (True, False)), ("fragmentation", (False, True))]
)
def test_each_convolution_gets_the_evolution_of_its_kind(kind, flags):
    grid, usual = random_grid(types=[(False, False), flags]), partongrid.Evolution(TOY)
    other = partongrid.Evolution(TOY | {"theory": THEORY | {"kind": kind}})
    table = partongrid.fk_table(grid, other, usual)
    assert_agree(convolved(table, Input(), Input()), convolved(grid, usual, other))
    with pytest.raises(partongrid.SettingError, match=f"convolved with: {kind} and unpolarised"):
        partongrid.fk_table(grid, usual)


def test_a_photon_is_evolved_or_warned_of():
    grid = random_grid([[([22], 100.0), ([2], 1.0)]], [(False, False)])
    with pytest.warns(partongrid.ConfigWarning, match=r"no partons \[22\]"):
        partongrid.fk_table(grid, partongrid.Operators(THEORY, 1.3))
    qed = partongrid.Evolution(TOY | {"theory": THEORY | {"qed": True}})
    assert_agree(convolved(partongrid.fk_table(grid, qed), Input()), convolved(grid, qed))


def test_what_cannot_be_evolved_is_refused_with_its_cause(tmp_path):
    grid, operators = random_grid(), partongrid.Operators(THEORY, 1.3)
    (tmp_path / "text").write_text("no grid")
    with pytest.warns(partongrid.ConfigWarning, match="far from the measured"):
        strong = partongrid.Operators(THEORY | {"alphas": {"value": 0.5, "q": 20}}, 20)
    for arguments, options, phrase in [
        ((tmp_path / "none", operators), {}, "grid: there is no file"),
        ((tmp_path / "text", operators), {}, "grid: PineAPPL cannot read"),
        ((3, operators), {}, "grid: give a PineAPPL grid"),
        ((grid, THEORY), {}, "evolutions: give each as"),
        ((grid, operators, operators), {}, "exactly one"),
        ((grid, operators), {"order_mask": [True]}, "each of the grid's 2 orders"),
        ((grid, operators), {"order_mask": [False, False]}, "empty"),
        ((grid, operators), {"x_in": np.linspace(0.1, 1, 20)}, "x_in: the grid reaches down"),
        ((grid, operators), {"x_in": [1e-7, 0.5]}, "x_in: give 8 to 500"),
        ((grid, strong), {}, "Landau"),
    ]:
        with pytest.raises(partongrid.SettingError, match=phrase):
            partongrid.fk_table(*arguments, **options)


@pytest.mark.filterwarnings("error")
def test_operators_need_only_a_theory_and_take_many_scales_and_descending_nodes():
    xs, qs = 1e-5 ** np.linspace(0, 1, 50) ** 2, np.array([[2.0, 100.0, 10.0]])
    operators = pickle.loads(pickle.dumps(partongrid.Operators(NNLO, q=1.3)))
    found = operators.operator(xs, [0.3, 1e-3], qs)
    assert found.shape == (1, 3, 11, 2, 11, 50)
    xf = [[Input().xfxQ2(code, x, 1.3**2) for x in xs] for code in operators.flavors()]
    truth = partongrid.Evolution({"theory": NNLO, "input": {"q": 1.3, "formulas": FORMULAS}})
    gluon = np.tensordot(found, xf)[0, :, operators.flavors().index(21)]
    assert_agree(gluon, truth.xfxQ(21, [0.3, 1e-3], qs.T))
    partongrid.Operators(THEORY | {"kind": "fragmentation"}, q=100.0)
    with pytest.raises(partongrid.SettingError, match="only text, finite numbers"):
        partongrid.Operators(THEORY | {"order": object()}, q=1.3)
