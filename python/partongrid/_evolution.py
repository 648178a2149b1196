"""The solution at any point, without a mesh."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Floats, broadcast, evaluate, whole
from ._config import Config, Recipe, notes, resolve
from ._distributions import Distributions
from ._errors import Error
from ._inputs import Inputs
from ._operators import HasOperators
from ._structure import StructureFunction


class Evolution(HasOperators, Distributions[float]):
    """One member's exact solution, under the names of LHAPDF's methods.

    Arguments broadcast as in NumPy, and numbers give a number. Nothing is extrapolated: a point
    that cannot be evolved to raises `SettingError`. On a threshold, values are those above it.

    It can be pickled, with the values that any function gave in place of that function.
    """

    notes: tuple[str, ...]
    """What was taken from the input set or fixed by sum rules, and any warnings."""

    def __init__(self, config: Config, *, input: Inputs | None = None, member: int = 0) -> None:
        """`input` replaces the config's formulas; see `generate` for its forms."""
        self._recipe = Recipe()
        resolved = resolve(config, input, needs_name=False, recipe=self._recipe)
        self.notes = notes(resolved)
        self._member = whole("member", member, 0, resolved.members() - 1)
        self._solution = resolved.evolution(self._member)

    def __getstate__(self) -> tuple[dict[str, Any], Floats]:
        kept = {key: value for key, value in vars(self).items() if key != "_solution"}
        return kept, self._fingerprint()

    def __setstate__(self, state: tuple[dict[str, Any], Floats]) -> None:
        kept, expected = state
        vars(self).update(kept)
        self._solution = self._recipe.build().evolution(self._member)
        found = self._fingerprint()
        if found.shape != expected.shape or not np.allclose(found, expected, 1e-9, 1e-12):
            raise Error("the config, or a file that it names, has changed since this was made")

    def _fingerprint(self) -> Floats:
        """Some values, which any change in the input or the theory would move."""
        x = np.geomspace(max(1.01 * self._solution.min_x(100), 1e-5), 0.9, 8)
        return np.ravel(self._values(self.flavors(), x, np.full(8, 100.0)))

    def _values(self, codes: list[int], x: Floats, q: Floats) -> list[Floats]:
        return list(evaluate(partial(self._solution.scattered, codes), len(codes), x, q))

    def _alphas(self, q: Floats) -> Floats:
        return evaluate(self._solution.alphas, 1, q).reshape(q.shape)

    def structure_functions(self, x: ArrayLike, q: ArrayLike) -> dict[int, Floats]:
        """F2, FL and F3 of every current, for massless quarks and a massless target.

        The keys are the members of `StructureFunction`, which equal their codes. The config's key
        `structure_functions` sets the order, the scales and the weak parameters, and is optional.
        """
        codes: list[int] = list(StructureFunction)
        at = partial(self._solution.structure_functions, codes)
        values = evaluate(at, len(codes), *broadcast(x=x, q=q), piece=20_000)
        return dict(zip(codes, values, strict=True))


class Kernels(NamedTuple):
    """With `*` the convolution over [0, v], Fs the singlet and G the gluon:

    Fs = ff * Fs0 + fg * G0,    G = gg * G0 + gf * Fs0,    Fns = ns * Fns0
    """

    ff: Floats
    fg: Floats
    gf: Floats
    gg: Floats
    ns: Floats


def kernels(nf: int, v: ArrayLike, tau: ArrayLike) -> Kernels:
    """The five LO kernels K(v, tau) of Block, Durand, Ha and McKay, for `nf` flavours.

    v = ln(1/x) is from 1e-12 to 32, and tau, the integral of alpha_s / (4 pi) over ln Q², from -0.3
    to 0.6. Each kernel is good to about 1e-11 of the largest of the five.
    """
    at = partial(_native.kernels, whole("nf", nf, 3, 6))
    return Kernels(*evaluate(at, 5, *broadcast(v=v, tau=tau), piece=10_000))
