"""From a PineAPPL grid to an FK table. This is the only module that imports `pineappl`."""

# PineAPPL ships no types, and need not be installed.
# mypy: disable-error-code="import-untyped, import-not-found"

import math
import os
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Floats, path, vector
from ._errors import ConfigWarning, Error, setting_error
from ._knots import warn_if_coarse
from ._operators import HasOperators

# The names of PineAPPL's types of convolution, by whether they are polarised and time-like.
TYPE_NAMES = {
    (False, False): "unpolarised",
    (True, False): "polarised",
    (False, True): "fragmentation",
    (True, True): "polarised fragmentation",
}
# The operators of so many entries are held at once: 128 MB.
BATCH_ENTRIES = 1 << 24
MAX_X_OUT = 500
# Nodes beyond this stand for x = 1.
MAX_X = 1 - 1e-8
GLUON, PHOTON = 21, 22


def fk_table(
    grid: Any,
    *evolutions: HasOperators,
    x_in: ArrayLike | None = None,
    order_mask: Sequence[bool] | None = None,
) -> Any:
    """Evolves a PineAPPL grid into a `pineappl.fk_table.FkTable` at the input scale.

    `grid` is a `pineappl.grid.Grid` or its file. Give one `Operators` or `Evolution` for each kind
    of distribution that it is convolved with; the first also supplies alpha_s. The table is in
    the basis of PDG codes, for the grid's central scales.

    `x_in` are the table's nodes, as for `operator`; by default there are 50 to 80, from the grid's
    lowest up. `order_mask` has a flag for each of the grid's orders; by default all count.
    """
    grid = _as_grid(grid)
    solutions = _solutions_for(grid, evolutions)
    mask = np.ones(len(grid.orders()), bool) if order_mask is None else np.array(order_mask, bool)
    if mask.shape != (len(grid.orders()),):
        problem = f"give a flag for each of the grid's {len(grid.orders())} orders"
        raise setting_error("order_mask", problem)
    info = grid.evolve_info(mask)
    scales, x_out = _scales(info), np.array(info.x1)
    nodes = _default_nodes(x_out.min()) if x_in is None else vector("x_in", x_in)
    lowest = min(nodes, default=0)
    # PineAPPL compares nodes to 4096 units in the last place, and so may its users.
    x_out = np.where(np.isclose(x_out, lowest, 1e-12, 0), lowest, x_out)
    if x_out.min() < lowest:
        raise setting_error("x_in", f"the grid reaches down to {x_out.min():g}; start there")

    codes = [int(code) for code in info.pids1]
    slicers = [_Slicer(solution, codes, nodes, x_out, scales) for solution in solutions]
    mur2 = np.array(info.ren1, float)
    alphas = evolutions[0]._solution.alphas(np.sqrt(mur2))
    try:
        slices = [slicer.slices() for slicer in slicers]
        table = grid.evolve(slices, mask, (1.0, 1.0, 1.0), mur2, alphas)
    except BaseException as error:
        if not _is_failure(error):
            raise
        cause = next((slicer.failure for slicer in slicers if slicer.failure), None)
        raise cause or Error(f"PineAPPL cannot evolve the grid: {error}") from None
    warn_if_coarse(nodes, x_out.min())
    _warn_of_missing_partons(codes, solutions)
    return table


def _is_failure(error: BaseException) -> bool:
    """False for an interrupt or exit. PineAPPL's errors are panics, which are no `Exception`."""
    return isinstance(error, Exception) or type(error).__name__ == "PanicException"


def _as_grid(grid: Any) -> Any:
    try:
        from pineappl.grid import Grid
    except ImportError as error:
        raise ImportError("fk_table needs PineAPPL: pip install 'pineappl>=1.5'") from error
    if isinstance(grid, Grid):
        return grid
    if not isinstance(grid, str | os.PathLike):
        raise setting_error("grid", f"give a PineAPPL grid or its file, not {type(grid).__name__}")
    file = path("grid", grid)
    if not os.path.isfile(file):
        raise setting_error("grid", f"there is no file {file}")
    try:
        return Grid.read(file)
    except BaseException as error:
        if not _is_failure(error):
            raise
        raise setting_error("grid", f"PineAPPL cannot read {file}: {error}") from None


def _solutions_for(grid: Any, evolutions: Sequence[HasOperators]) -> list[_native.Evolution]:
    """The one for each of the grid's convolutions."""
    if not all(isinstance(evolution, HasOperators) for evolution in evolutions):
        raise setting_error("evolutions", "give each as an `Operators` or an `Evolution`")
    types = [convolution.convolution_types for convolution in grid.convolutions]
    needed = [(kind.polarized, kind.time_like) for kind in types]
    given = {each._solution.convolution_type(): each._solution for each in evolutions}
    if set(given) != set(needed) or len(given) < len(evolutions):
        kinds = " and ".join(sorted({TYPE_NAMES[flags] for flags in needed}))
        problem = f"give exactly one for each kind that the grid is convolved with: {kinds}"
        raise setting_error("evolutions", problem)
    if len({solution.input_q() for solution in given.values()}) > 1:
        raise setting_error("evolutions", "an FK table has one input scale; give all the same")
    return [given[flags] for flags in needed]


def _scales(info: Any) -> Floats:
    """The squares of the factorisation or fragmentation scales."""
    fac, frg = np.array(info.fac1, float), np.array(info.frg1, float)
    if not (fac.size or frg.size):
        raise setting_error("grid", "it is empty in the chosen orders")
    if fac.size and frg.size and not (fac.shape == frg.shape and np.allclose(fac, frg, 1e-12)):
        problem = "PineAPPL evolves only grids whose factorisation and fragmentation scales agree"
        raise setting_error("grid", problem)
    return fac if fac.size else frg


def _default_nodes(lowest: float) -> list[float]:
    """Even steps in sqrt(ln(1/x)), as long as those of 50 nodes from 1e-5 or shorter."""
    count = max(50, math.ceil(14.7 * math.sqrt(-math.log(lowest))))
    return [float(x) for x in lowest ** np.linspace(1, 0, count + 1)[:-1] ** 2]


def _in_flavours(code: int) -> dict[int, float]:
    """A column of a grid by PDG codes. The evolution basis has 99 + n² for T and 199 + n² for V."""
    heaviest = math.isqrt(code % 100 + 1)
    if code // 100 not in (1, 2) or heaviest**2 != code % 100 + 1 or heaviest > 6:
        return {code or GLUON: 1.0}
    quarks = [2, 1, 3, 4, 5, 6]
    weights = [1.0] * 6 if heaviest == 1 else [1.0] * (heaviest - 1) + [1.0 - heaviest]
    pairs = list(zip(quarks, weights, strict=False))
    return dict(pairs) | {-quark: weight * (1 if code < 200 else -1) for quark, weight in pairs}


def _warn_of_missing_partons(codes: list[int], solutions: list[_native.Evolution]) -> None:
    """A quark that never becomes active is the theory's choice, but anything else is lost."""
    known = {*range(-6, 7), *(code for solution in solutions for code in solution.codes())}
    missing = sorted({code for column in codes for code in _in_flavours(column)} - known)
    if missing:
        remedy = "; `qed: true` evolves the photon" if PHOTON in missing else ""
        remark = f"the theory has no partons {missing}, so their channels are left out{remedy}"
        warnings.warn(remark, ConfigWarning, stacklevel=3)


@dataclass
class _Slicer:
    """Gives PineAPPL the operator of one convolution, scale by scale."""

    solution: _native.Evolution
    codes: list[int]
    x_in: list[float]
    x_out: Floats
    scales: Floats
    failure: BaseException | None = None
    """Why the slices ended early. PineAPPL would turn an exception into a panic."""

    def slices(self) -> Iterator[tuple[Any, Floats]]:
        from pineappl.convolutions import ConvType
        from pineappl.evolution import OperatorSliceInfo
        from pineappl.pids import PidBasis

        start = (self.solution.input_q() ** 2, self.solution.codes(), self.x_in)
        # PineAPPL itself looks for the gluon under 21 if a grid has it under 0.
        end = ([code or GLUON for code in self.codes], self.x_out.tolist())
        kind = ConvType(*self.solution.convolution_type())
        size = len(self.solution.codes()) ** 2 * len(self.x_in) * len(self.x_out)
        step = max(1, BATCH_ENTRIES // max(size, 1))
        for first in range(0, len(self.scales), step):
            scales = self.scales[first : first + step]
            try:
                operators = self._on_densities(np.sqrt(scales))
            except BaseException as error:  # noqa: BLE001
                self.failure = error
                return
            for scale, operator in zip(scales, operators, strict=True):
                yield OperatorSliceInfo(*start, scale, *end, PidBasis.Pdg, kind), operator

    def _on_densities(self, qs: Floats) -> Floats:
        """PineAPPL's operators act on f and not on x f, and end in the grid's own columns."""
        flavours = self.solution.codes()
        x_out = np.where(self.x_out > MAX_X, 1.0, self.x_out)
        shape = (len(qs), len(flavours), -1, len(flavours), len(self.x_in))
        pieces = [
            self.solution.operators(self.x_in, piece.tolist(), qs.tolist()).reshape(shape)
            for piece in np.split(x_out, range(MAX_X_OUT, len(x_out), MAX_X_OUT))
        ]
        weights = map(_in_flavours, self.codes)
        columns = [[weight.get(flavour, 0.0) for flavour in flavours] for weight in weights]
        rotated = np.einsum("ca,qaxby->qcxby", columns, np.concatenate(pieces, 2), optimize=True)
        return np.ascontiguousarray(rotated * (self.x_in / x_out[:, None, None]))
