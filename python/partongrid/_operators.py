"""The evolution as arrays that act on any input."""

import copy
from collections.abc import Mapping
from typing import Any

from numpy.typing import ArrayLike

from . import _native
from ._arrays import Floats, broadcast, floats, number, vector, whole
from ._config import resolve_theory
from ._knots import warn_if_coarse


class HasOperators:
    """What needs no more of a solution than its theory and the scale of its input."""

    _solution: _native.Evolution

    def flavors(self) -> list[int]:
        """The PDG codes that are active at some scale, from the heaviest antiquark up."""
        return self._solution.codes()

    def operator(self, x_in: ArrayLike, x_out: ArrayLike, q: ArrayLike) -> Floats:
        """The evolution of any input from the input scale to `q`, as an array.

        Its axes are those of `q`, if that is not one number, and then the flavour out, `x_out`,
        the flavour in and `x_in`, with both flavours as in `flavors()`. So
        `np.tensordot(operator, xf)` evolves `xf[flavour, x]`. It is zero for a parton that an input
        may not hold, such as charm below its threshold. Many scales share most of the work.

        `x_in` has 8 to 500 values, in any order. The input is interpolated between them with
        degree 7 in ln x, which is the only error, and is zero at x = 1 unless that is one of them.
        They must be dense toward x = 1, as `1e-5 ** np.linspace(1, 0, 50) ** 2` is. A warning says
        if they miss a typical gluon by over 1e-3.
        """
        x_in, x_out, q = vector("x_in", x_in), vector("x_out", x_out), floats("q", q)
        flat = self._solution.operators(x_in, x_out, q.ravel().tolist())
        warn_if_coarse(x_in, min(x_out, default=1.0))
        count = len(self.flavors())
        return flat.reshape(*q.shape, count, len(x_out), count, len(x_in))

    def structure_operator(
        self, functions: ArrayLike, x_in: ArrayLike, x: ArrayLike, q: ArrayLike
    ) -> Floats:
        """The structure functions of any input at the input scale, as an array.

        Its axes are those of `functions`, which are members of `StructureFunction` or their codes,
        those of the points, the flavour in and `x_in`. So `np.tensordot(operator, xf)` gives the
        functions of `xf[flavour, x]`. The flavours and `x_in` are as for `operator`.
        """
        codes, x_in = floats("functions", functions), vector("x_in", x_in)
        x, q = broadcast(x=x, q=q)
        listed = [whole("functions", code, 900, 942) for code in codes.ravel()]
        flat = self._solution.structure_operator(listed, x_in, x.ravel(), q.ravel())
        warn_if_coarse(x_in, x.min(initial=1.0))
        columns = len(self.flavors()), len(x_in)
        by_function = flat.reshape(x.size, codes.size, *columns).swapaxes(0, 1)
        return by_function.reshape(*codes.shape, *x.shape, *columns)


class Operators(HasOperators):
    """A theory and the scale of an input, without the input's values."""

    def __init__(self, theory: Mapping[str, Any], q: float, nf: int | None = None) -> None:
        """`theory` is that section of a config, and `q` and `nf` are `input.q` and `input.nf`."""
        self._solution = resolve_theory(theory, number("q", q), nf).evolution(0)
        self._arguments = copy.deepcopy(dict(theory)), q, nf

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._arguments
