"""Fit a proton to the combined HERA data, and write it as a Hessian set with a plot.

Usage: python examples/fit_hera.py DATA_DIRECTORY OUTPUT_DIRECTORY

It needs SciPy and Matplotlib. The data are those of H1 and ZEUS (arXiv:1506.06042), in the files
HERA1+2_*-thexp.dat that xFitter distributes. The theory, the chi^2 and the starting values are
those of xFitter's example ZMVFNS-fit. See docs/structure-functions.md.
"""

import argparse
import re
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from scipy.fft import dct
from scipy.interpolate import BarycentricInterpolator
from scipy.optimize import least_squares
from scipy.special import beta

import partongrid
from partongrid import StructureFunction as F

Floats: TypeAlias = NDArray[np.float64]

NAME = "HeraFit"
MIN_Q2, MW, FERMI, GEV2_PB = 3.5, 80.385, 1.16638e-5, 0.389379338e9
START = {
    "Bg": -0.0625999,
    "Cg": 5.554060,
    "Agp": 0.0739120,
    "Bgp": -0.3824948,
    "Buv": 0.8107735,
    "Cuv": 4.823249,
    "Euv": 9.907254,
    "Bdv": 1.030153,
    "Cdv": 4.846671,
    "A": 0.1613209,
    "B": -0.1272734,
    "Cu": 7.043070,
    "Du": 1.513416,
    "Cd": 9.587329,
    "alphas": 0.118,
}
FORMULAS = {
    "g": "Ag * (x^Bg * (1-x)^Cg - Agp * x^Bgp * (1-x)^25)",
    "ubar": "A * x^B * (1-x)^Cu * (1 + Du * x)",
    "dbar": "A * x^B * (1-x)^Cd",
    "u": "Auv * x^Buv * (1-x)^Cuv * (1 + Euv * x^2) + ubar",
    "d": "Adv * x^Bdv * (1-x)^Cdv + dbar",
    "s": "2/3 * dbar",
    "sbar": "s",
}
# The operators take the input on these x, and are interpolated within this range of alpha_s(MZ).
X_IN = 3e-5 ** np.linspace(1, 0, 48)[:-1] ** 2
ALPHAS_RANGE = (0.09, 0.125)


def config(parameters: Floats) -> dict[str, Any]:
    """The theory and the input, for values in the order of START."""
    named = dict(zip(START, parameters, strict=True))
    alphas = {"value": named.pop("alphas"), "q": 91.1876}
    rules = {"momentum": "Ag", "u_valence": "Auv", "d_valence": "Adv"}
    return {
        "name": NAME,
        "theory": {"order": "nnlo", "alphas": alphas, "masses": {"charm": 1.43, "bottom": 4.5}},
        "input": {"q2": 1.9, "formulas": FORMULAS, "parameters": named, "sum_rules": rules},
    }


def trial_input(parameters: Floats) -> Floats:
    """FORMULAS on X_IN, from sbar to s. NumPy is far quicker at this than a new config is."""
    bg, cg, agp, bgp, buv, cuv, euv, bdv, cdv, a, b, cu, du, cd, _ = parameters

    def shape(*terms: tuple[float, float, float]) -> Floats:
        """The number and the momentum of a sum of n x^p (1-x)^q, and then its values."""
        each = [
            n * np.r_[beta(p, q + 1), beta(p + 1, q + 1), X_IN**p * (1 - X_IN) ** q]
            for n, p, q in terms
        ]
        return np.asarray(np.sum(each, axis=0))

    uv, dv = shape((1, buv, cuv), (euv, buv + 2, cuv)), shape((1, bdv, cdv))
    ubar, dbar = shape((a, b, cu), (a * du, b + 1, cu)), shape((a, b, cd))
    u, d, s = 2 * uv / uv[0] + ubar, dv / dv[0] + dbar, 2 / 3 * dbar
    g = shape((1, bg, cg), (-agp, bgp, 25))
    g *= (1 - (u + d + ubar + dbar + 2 * s)[1]) / g[1]
    return np.array([own[2:] for own in (s, ubar, dbar, g, d, u, s)])


class Data:
    """Cross sections of one or more files, with their relative errors."""

    def __init__(self, paths: list[Path]) -> None:
        tables, self.files = [], []
        for path in paths:
            text = path.read_text()
            names = re.findall(r'"(.*?)"', text.split("ColumnName")[1].splitlines()[0])
            table = np.loadtxt(text.split("&End")[-1].splitlines(), comments=("*", "!"))
            tables.append(np.delete(table[table[:, 0] >= MIN_Q2], names.index("ignore"), axis=1))
            self.files += [path.name] * len(tables[-1])
        table = np.vstack(tables)
        self.q2, self.x, self.y, self.sigma = table[:, :4].T
        self.stat, self.uncor, self.sources = *table[:, 4:6].T / 100, table[:, 6:] / 100

    def cross_sections(self, of: Callable[[list[int], Floats, Floats], Floats]) -> Floats:
        """Combine what `of(functions, x, q)` gives, by function and point, into the observables."""
        charge = np.array([1 if "Cep" in name else -1 for name in self.files])
        is_charged = np.array(["_CC" in name for name in self.files])
        plus, minus = 1 + (1 - self.y) ** 2, 1 - (1 - self.y) ** 2
        flux = GEV2_PB * FERMI**2 / (8 * np.pi * self.x) * (MW**2 / (MW**2 + self.q2)) ** 2
        weights = np.array([plus, -(self.y**2), -charge * minus * self.x])
        weights *= np.where(is_charged, flux, 1 / plus)
        parts, order = [], []
        for functions, chosen in (
            ([F.F2_NEUTRAL, F.FL_NEUTRAL, F.F3_NEUTRAL], ~is_charged),
            ([F.F2_W_MINUS, F.FL_W_MINUS, F.F3_W_MINUS], is_charged & (charge < 0)),
            ([F.F2_W_PLUS, F.FL_W_PLUS, F.F3_W_PLUS], is_charged & (charge > 0)),
        ):
            values = of([*functions], self.x[chosen], np.sqrt(self.q2[chosen]))
            parts.append(np.einsum("fp,fp...->p...", weights[:, chosen], values))
            order += [*np.flatnonzero(chosen)]
        return np.concatenate(parts)[np.argsort(order)]

    def predictions(self, evolution: partongrid.Evolution) -> Floats:
        """Without any interpolation."""

        def of(functions: list[int], x: Floats, q: Floats) -> Floats:
            values = evolution.structure_functions(x, q)
            return np.array([values[function] for function in functions])

        return self.cross_sections(of)

    def operator(self, alphas: float) -> Floats:
        """The matrix from a `trial_input` to the cross sections."""
        evolution = partongrid.Evolution(config(np.r_[[*START.values()][:-1], alphas]))
        whole = self.cross_sections(lambda f, x, q: evolution.structure_operator(f, X_IN, x, q))
        return whole[:, np.isin(evolution.flavors(), [-3, -2, -1, 21, 1, 2, 3])]


class Chi2:
    """The chi^2 of H1 and ZEUS, as a sum of squares that exceeds it by a constant."""

    # Keeps the logarithm of a variance positive, so that it can be written as a square.
    OFFSET = 10.0

    def __init__(self, data: Data) -> None:
        self.data = data

    def deviations(self, theory: Floats) -> Floats:
        """The uncorrelated errors, which scale with the theory."""
        data = self.data
        return np.asarray(
            np.hypot(data.stat * abs(data.sigma * theory) ** 0.5, data.uncor * theory)
        )

    def shifts(self, theory: Floats, pulls: Floats) -> tuple[Floats, Floats]:
        """The shifts of the correlated sources that explain `pulls` best, and how much of them."""
        effects = (theory / self.deviations(theory))[:, None] * self.data.sources
        shifts = np.linalg.solve(effects.T @ effects + np.eye(len(effects.T)), effects.T @ pulls)
        return np.asarray(shifts, float), effects @ shifts

    def best_shifts(self, theory: Floats) -> Floats:
        return self.shifts(theory, (theory - self.data.sigma) / self.deviations(theory))[0]

    def by_point(self, theory: Floats, shifts: Floats) -> Floats:
        """The pulls, and the roots of the logarithmic terms."""
        data, deviations = self.data, self.deviations(theory)
        pulls = (theory * (1 - data.sources @ shifts) - data.sigma) / deviations
        logs = 2 * np.log(deviations / self.deviations(data.sigma))
        return np.array([pulls, np.sqrt(np.maximum(logs + self.OFFSET, 0))])

    def residuals(self, theory: Floats) -> Floats:
        shifts = self.best_shifts(theory)
        return np.concatenate([*self.by_point(theory, shifts), shifts])

    def jacobian(self, theory: Floats, slopes: Floats) -> Floats:
        """That of the residuals, from that of the theory. The shifts follow the theory."""
        shifts, step = self.best_shifts(theory), 1e-6 * theory
        change = self.by_point(theory + step, shifts) - self.by_point(theory - step, shifts)
        pulls, logs = (change / (2 * step))[:, :, None] * slopes
        following, explained = self.shifts(theory, pulls)
        return np.vstack([pulls - explained, logs, following])

    def __call__(self, theory: Floats) -> float:
        return float((self.residuals(theory) ** 2).sum() - self.OFFSET * len(theory))


def fit(data: Data, chi2: Chi2) -> tuple[Floats, Floats]:
    """The best parameters, and pairs of rows that lie on either side at a chi^2 higher by one."""
    low, high = ALPHAS_RANGE
    nodes = low + (high - low) * (1 + np.polynomial.chebyshev.chebpts1(5)) / 2
    operators = np.array([data.operator(alphas) for alphas in nodes])
    operators = operators.reshape(len(nodes), len(data.x), -1)
    weights = BarycentricInterpolator(nodes, np.eye(len(nodes)))

    def theory(*trials: Floats) -> Floats:
        """A column for each list of parameters."""
        on_nodes = operators @ np.array([trial_input(own).ravel() for own in trials]).T
        return np.asarray(np.einsum("npt,tn->pt", on_nodes, weights([own[-1] for own in trials])))

    def jacobian(parameters: Floats, step: float = 1e-7) -> Floats:
        columns = theory(parameters, *(parameters + step * np.eye(len(parameters))))
        return chi2.jacobian(columns[:, 0], (columns[:, 1:] - columns[:, :1]) / step)

    def residuals(parameters: Floats) -> Floats:
        return chi2.residuals(theory(parameters)[:, 0])

    best = least_squares(residuals, [*START.values()], jacobian, x_scale="jac", ftol=1e-7)
    if not (best.success and low < best.x[-1] < high):
        raise SystemExit(f"the fit failed at alpha_s = {best.x[-1]:.4f}: {best.message}")
    # The gluon's parameters lie in a long, curved valley. So the eigenvectors are rotated to share
    # its length among all of them, which keeps the covariance, and each step is bent to follow it.
    _, singular, directions = np.linalg.svd(best.jac, full_matrices=False)
    steps = dct(directions / singular[:, None], type=4, norm="ortho", axis=0)
    inverse = np.linalg.pinv(best.jac)

    def bent(step: Floats) -> Floats:
        parameters = best.x + step
        for _ in range(2):
            parameters += step - inverse @ (residuals(parameters) - best.fun)
        return np.asarray(parameters)

    return best.x, np.array([bent(sign * step) for step in steps for sign in (1, -1)])


def deviation(pairs: Floats) -> Floats:
    """One standard deviation, from the error members of a Hessian set."""
    return np.asarray(np.linalg.norm(pairs[::2] - pairs[1::2], axis=0) / 2)


def plot(
    data: Data, theory: Floats, shifted: Floats, gluons: Callable[[Floats, float], Floats]
) -> Figure:
    """Some of the data, less their correlated shifts, with the fit, and the gluon with its band."""
    figure = Figure(figsize=(11, 4.5))
    left, right = figure.subplots(1, 2)
    for q2 in 3.5, 12, 35, 120, 650:
        own = np.flatnonzero((data.q2 == q2) & ["NCep_920" in name for name in data.files])
        errors = (data.sigma * np.hypot(data.stat, data.uncor))[own]
        (line,) = left.plot(data.x[own], theory[own], label=f"Q² = {q2} GeV²")
        left.errorbar(data.x[own], shifted[own], errors, fmt=".", color=line.get_color())
    left.set(title="H1 and ZEUS, e⁺p at 920 GeV, and the fit", ylabel="reduced cross section")
    x = np.geomspace(1e-4, 0.6, 60)
    for q2 in 1.9, 10:
        members = gluons(x, np.sqrt(q2))
        error = deviation(members[1:])
        right.plot(x, members[0], label=f"Q² = {q2} GeV²")
        right.fill_between(x, members[0] - error, members[0] + error, alpha=0.3)
    right.set(title="The gluon, with one standard deviation", ylabel="x g")
    for axes in left, right:
        axes.set(xscale="log", xlabel="x")
        axes.legend()
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description="Fit a proton to the combined HERA data.")
    parser.add_argument("data", type=Path, help="the directory with HERA1+2_*-thexp.dat")
    parser.add_argument("output", type=Path, help="the directory for the set and the plot")
    arguments = parser.parse_args()
    paths = sorted(arguments.data.glob("HERA1+2_*-thexp.dat"))
    if len(paths) != 7:
        parser.error(f"{arguments.data} has {len(paths)} of the 7 files HERA1+2_*-thexp.dat")

    # Massless charm pulls the coupling far below its measured value.
    warnings.filterwarnings("ignore", ".*far from the measured", partongrid.ConfigWarning)
    data = Data(paths)
    chi2 = Chi2(data)
    best, members = fit(data, chi2)
    for name, value, error in zip(START, best, deviation(members), strict=True):
        print(f"{name:7}{value:10.5f} +- {error:.5f}")
    theory = data.predictions(partongrid.Evolution(config(best)))
    print(f"chi2 = {chi2(theory):.1f} for {len(theory)} points")

    hessian = config(best)
    hessian |= {"error_type": "hessian", "mesh": {"x": {"min": 1e-6}, "q": {"max": 1e3}}}
    hessian["input"]["variations"] = [dict(zip(START, own, strict=True)) for own in members]
    print(partongrid.generate(hessian, arguments.output))

    evolutions = [partongrid.Evolution(config(own)) for own in (best, *members)]
    shifted = data.sigma + theory * (data.sources @ chi2.best_shifts(theory))
    figure = plot(
        data, theory, shifted, lambda x, q: np.array([own.xfxQ(21, x, q) for own in evolutions])
    )
    figure.savefig(arguments.output / f"{NAME}.png")


if __name__ == "__main__":
    main()
