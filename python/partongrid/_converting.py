"""Sets with errors, made of others. Nothing is evolved."""

import operator
import os
import warnings
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

from . import _native
from ._arrays import PathLike, number, path, whole
from ._errors import ConfigWarning, setting_error
from ._progress import Progress, watcher
from ._results import Converted, Report
from ._sets import allowed_checks, failure

MAX_MEMBERS = 10_000


def convert(
    set: PathLike,
    name: str,
    directory: PathLike = "grids",
    *,
    replicas: int | None = None,
    hessian: int | None = None,
    members: Iterable[int] | None = None,
    seed: int | None = None,
    tolerance: float | None = None,
    set_index: int | None = None,
    force: bool = False,
    strict: bool = False,
    allow: Sequence[str] = (),
    progress: Progress = None,
) -> Converted:
    """Writes `directory/name`, with the errors of `set` in another form, and checks it.

    Give one of three. `replicas` draws that many from a Hessian set, and the same `seed` gives the
    same set. `hessian` makes that many symmetric eigenvectors. `members`, such as `range(1, 11)`,
    keeps those replicas, with their own mean as member 0.

    If members lie on different meshes, a common one may move the mean or the uncertainty by the
    share `tolerance` of that uncertainty, by default 5e-3. `set_index` is LHAPDF's ID for the new
    set. The other arguments are those of `run`.
    """
    _check_one(replicas=replicas, hessian=hessian, members=members)
    output = _output(name, directory, (replicas, seed), tolerance, set_index, force)
    output["allowed"] = allowed_checks(strict, allow)
    counts = _count("replicas", replicas), _count("hessian", hessian)
    numbers = [] if members is None else _numbers(members)
    with watcher(progress) as watch:
        return _result(_native.convert(path("set", set), *counts, numbers, output, watch))


def combine(
    sets: PathLike | Iterable[PathLike],
    name: str,
    directory: PathLike = "grids",
    *,
    replicas: int | None = None,
    append: tuple[str, PathLike, PathLike] | None = None,
    seed: int | None = None,
    tolerance: float | None = None,
    set_index: int | None = None,
    force: bool = False,
    strict: bool = False,
    allow: Sequence[str] = (),
    progress: Progress = None,
) -> Converted:
    """Writes `directory/name`, made of the members of several sets, and checks it.

    Give one of two. `replicas` takes that many from each of `sets`, with the mean of all as member
    0. `append=("as", low, high)` follows the one set with the central members of two others. The
    other arguments are those of `convert`.
    """
    _check_one(replicas=replicas, append=append)
    output = _output(name, directory, (replicas, seed), tolerance, set_index, force)
    output["allowed"] = allowed_checks(strict, allow)
    is_one = isinstance(sets, str | os.PathLike) or not isinstance(sets, Iterable)
    paths = [path("sets", set) for set in ([sets] if is_one else sets)]  # type: ignore[union-attr]
    if append is not None:
        if not isinstance(append, tuple | list) or len(append) != 3:
            raise setting_error("append", 'give what is varied and two sets, as ("as", low, high)')
        append = str(append[0]), path("append", append[1]), path("append", append[2])
    count = _count("replicas", replicas) or 0
    with watcher(progress) as watch:
        return _result(_native.combine(paths, count, append, output, watch))


def _check_one(**forms: object) -> None:
    given = [key for key, value in forms.items() if value is not None]
    if len(given) != 1:
        raise setting_error((given or list(forms))[-1], f"give exactly one of {', '.join(forms)}")


def _count(key: str, value: int | None) -> int | None:
    return None if value is None else whole(key, value, 0, 10**9)


def _numbers(members: Iterable[int]) -> list[int]:
    if isinstance(members, str) or not isinstance(members, Iterable):
        raise setting_error("members", "give the numbers of the replicas, such as range(1, 11)")
    return [whole("members", member, 0, MAX_MEMBERS) for member in islice(members, MAX_MEMBERS + 1)]


def _output(
    name: str,
    directory: PathLike,
    drawing: tuple[int | None, int | None],
    tolerance: float | None,
    set_index: int | None,
    force: bool,
) -> dict[str, Any]:
    replicas, seed = drawing
    if seed is not None and replicas is None:
        raise setting_error("seed", "this goes with replicas; nothing else is random")
    if seed is not None and not (hasattr(seed, "__index__") and 0 <= operator.index(seed) < 2**64):
        raise setting_error("seed", "give a whole number from 0 to 2**64 - 1")
    return {
        "name": str(name),
        "directory": path("directory", directory),
        "seed": operator.index(seed or 0),
        "tolerance": None if tolerance is None else number("tolerance", tolerance),
        "set_index": None if set_index is None else whole("set_index", set_index, 1, 2 * 10**9),
        "force": bool(force),
    }


def _result(found: dict[str, Any]) -> Converted:
    converted = Converted(**{**found, "report": Report(found["report"])})
    for warning in converted.warnings if converted.passed else [failure(converted.report)]:
        warnings.warn(warning, ConfigWarning, stacklevel=3)
    return converted
