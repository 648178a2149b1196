"""Small sets with errors, written as other programs would, and what real LHAPDF makes of any set."""

import os
import tarfile
from functools import cache
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from toy import BARE, proton

import partongrid

CODES = [-5, -4, -3, -2, -1, 1, 2, 3, 4, 5, 21]
SHAPES = 6
needs_sets = pytest.mark.skipif("PARTONGRID_SETS" not in os.environ, reason="needs PARTONGRID_SETS")


@cache
def solutions():
    """The toy, then the same with a few per cent of some shape on the gluon or the sea."""

    def shifted(k):
        def function(x):
            values = proton(x)
            wave = 1 + 0.02 * np.cos((1 + k // 2) * 5 * x**0.25 + k)
            if k % 2:
                return values | {name: wave**2 * values[name] for name in ("s", "sbar")}
            return values | {"g": wave * values["g"]}

        return function

    return [partongrid.Evolution(BARE, input=own) for own in [proton, *map(shifted, range(SHAPES))]]


def write_fit(directory, name, error_type, size, *, keys=None, knots=50, alphas=None, factor=1.0):
    """With `size` members. `alphas` gives a factor on the coupling for some of them, by number."""
    xs = 1e-6 ** np.linspace(1, 0, knots) ** 2.5
    subgrids = [np.geomspace(*ends, knots // 6) for ends in pairwise([1.3, 1.5, 4.5, 1000])]
    qs = np.concatenate([own.clip(max=own[-1] * (1 - 1e-12)) for own in subgrids])
    codes = np.array(CODES)
    tables = np.array([own.xfxQ(codes, xs[:, None, None], qs[:, None]) for own in solutions()])
    mixing = np.random.default_rng(list(name.encode())).normal(size=(size, SHAPES))
    mixing[0] = 0
    if error_type.startswith("hessian"):
        mixing[2::2] = 0.2 * mixing[2::2] - mixing[1:-1:2]
    members = factor * tables[0] + np.tensordot(mixing, tables[1:] - tables[0], 1)

    def coupling(scale):
        values = scale * solutions()[0].alphasQ(qs)
        at_mz = scale * solutions()[0].alphasQ(91.1876)
        return {"AlphaS_MZ": at_mz, "AlphaS_Vals": values.tolist()}

    info = {"SetDesc": name, "Authors": "A. Fitter", "Format": "lhagrid1", "DataVersion": 1}
    info |= {"SetIndex": 0, "NumMembers": size, "ErrorType": f'"{error_type}"', "Flavors": CODES}
    info |= {"Particle": 2212, "OrderQCD": 0, "FlavorScheme": "variable", "NumFlavors": 5}
    info |= {"XMin": xs[0], "XMax": 1, "QMin": 1.3, "QMax": 1000, "MZ": 91.1876, "MDown": 0}
    info |= {"MUp": 0, "MStrange": 0, "MCharm": 1.5, "MBottom": 4.5, "MTop": 173}
    info |= {"AlphaS_OrderQCD": 0, "AlphaS_Type": "ipol"}
    info |= {"AlphaS_Qs": np.concatenate(subgrids).tolist(), **coupling(1), **(keys or {})}
    place = Path(directory) / name
    place.mkdir(parents=True)
    (place / f"{name}.info").write_text(lines(info))
    for number, values in enumerate(members):
        header = {"PdfType": "error" if number else "central", "Format": "lhagrid1"}
        header |= coupling(alphas[number]) if number in (alphas or {}) else {}
        with (place / f"{name}_{number:04}.dat").open("w") as file:
            file.write(lines(header) + "---\n")
            for own, block in zip(subgrids, np.split(values, len(subgrids), axis=1), strict=True):
                file.writelines(" ".join(map(str, row)) + "\n" for row in (xs, own, CODES))
                np.savetxt(file, block.reshape(-1, len(CODES)), "%.8e")
                file.write("---\n")
    return place


def lines(keys):
    return "".join(f"{key}: {value}\n" for key, value in keys.items())


def published(name, scratch):
    """Unpacks a set of PARTONGRID_SETS, or of `more-sets` beside it."""
    sets = Path(os.environ["PARTONGRID_SETS"])
    files = (place / f"{name}.tar.gz" for place in (sets, sets.with_name("more-sets")))
    with tarfile.open(next(file for file in files if file.exists())) as archive:
        archive.extractall(scratch, filter="data")
    return scratch / name


class Judge:
    """A set in the hands of real LHAPDF, which remembers each by its name."""

    def __init__(self, directory):
        self.lhapdf = pytest.importorskip("lhapdf", reason="needs LHAPDF's Python module")
        self.lhapdf.setVerbosity(0)
        self.lhapdf.pathsPrepend(str(Path(directory).parent))
        self.set = self.lhapdf.getPDFSet(Path(directory).name)

    def each(self, function):
        return np.array([function(self.set.mkPDF(number)) for number in range(self.set.size)])

    def values(self, points):
        """By member, then by point, which is a PDG code, an x and a Q."""
        return self.each(lambda pdf: [pdf.xfxQ(*point) for point in points])

    def errors(self, values, name):
        return np.array([getattr(self.set.uncertainty(list(own)), name) for own in values.T])

    def moments(self, values):
        return self.errors(values, "central"), self.errors(values, "errsymm_pdf")

    def correlations(self, values):
        """Of each point with the next."""
        return np.array([self.set.correlation(list(a), list(b)) for a, b in pairwise(values.T)])


def random_points(count, x=(1e-5, 0.7), q=(5, 900), codes=CODES):
    """Half of the x are even in their logarithm."""
    random = np.random.default_rng(1)
    xs = np.where(
        random.random(count) < 0.5,
        random.uniform(*x, count),
        np.exp(random.uniform(*np.log(x), count)),
    )
    qs = np.exp(random.uniform(*np.log(q), count))
    return list(zip(random.choice(codes, count).tolist(), xs.tolist(), qs.tolist(), strict=True))
