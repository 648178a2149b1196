"""The commands, as functions. A set is named as on the command line."""

import warnings
from collections.abc import Sequence
from typing import Literal

from . import _native
from ._arrays import PathLike, number, path, vector
from ._config import Config, notes, resolve, warnings_of
from ._errors import ConfigWarning, setting_error
from ._flavours import as_codes, whole_codes
from ._inputs import Inputs
from ._progress import Progress, watcher
from ._results import Check, Generated, Inspection, Installed, Report
from ._signals import tidy_on_sigterm

Window = tuple[float | None, float | None]


def generate(
    config: Config,
    directory: PathLike = "grids",
    *,
    input: Inputs | None = None,
    force: bool = False,
    progress: Progress = None,
) -> Generated:
    """Writes the set `directory/NAME`, whole or not at all.

    `input` replaces the config's formulas. It is a function from an array of x to a dict of x f by
    flavour; such a dict of arrays with the key "x" too; a member loaded by `load`, LHAPDF or
    NeoPDF; an `Evolution`; a list of those, one for each member; or a whole set from `load`. In a
    config without formulas, `parameters` and `sum_rules` name keyword arguments of a function.
    `force` replaces a directory that partongrid did not write.

    Progress shows on a terminal and in Jupyter, unless `progress` is a bool, or a function that
    gets the stage, the members done and their total. Ctrl-C leaves an earlier set as it was.
    """
    resolved = resolve(config, input, needs_name=True)
    generated = _write(resolved, directory, force, False, None, progress)
    if generated.shortfall:
        warnings.warn(generated.shortfall, ConfigWarning, stacklevel=2)
    return generated


def run(
    config: Config,
    directory: PathLike = "grids",
    *,
    input: Inputs | None = None,
    force: bool = False,
    strict: bool = False,
    allow: Sequence[str] = (),
    progress: Progress = None,
) -> Generated:
    """As `generate`, and checks the set. One that fails does not replace an earlier one.

    A failed check is a warning, not an error: see the result's `passed` and `report`.
    With `strict`, a check that warns fails too, unless `allow` names it.
    """
    allowed = allowed_checks(strict, allow)
    resolved = resolve(config, input, needs_name=True)
    generated = _write(resolved, directory, force, True, allowed, progress)
    if generated.report is not None and not generated.passed:
        warnings.warn(failure(generated.report), ConfigWarning, stacklevel=2)
    return generated


def failure(report: Report) -> str:
    failed = (check for check in report.checks.values() if check.status == "fail")
    reasons = "; ".join(f"{check.name}: {_reason(check)}" for check in failed)
    return f"the set failed its checks ({reasons})"


def _reason(check: Check) -> str:
    """Why a check failed: a measurement, or in a strict check a warning."""
    is_past_limit = any(found.limit and found.error > found.limit for found in check.measurements)
    return check.warnings[0] if check.warnings and not is_past_limit else check.summary


def allowed_checks(strict: bool, allow: Sequence[str]) -> list[str] | None:
    """The checks that may warn; None if all may."""
    if allow and not strict:
        raise setting_error("allow", "this goes with strict=True")
    names = allow.split(",") if isinstance(allow, str) else allow
    return [str(name) for name in names] if strict else None


def _write(
    config: _native.Config,
    directory: PathLike,
    force: bool,
    check: bool,
    allowed: list[str] | None,
    progress: Progress,
) -> Generated:
    with watcher(progress) as watch:
        found = _native.generate(
            config, path("directory", directory), bool(force), check, allowed, watch
        )
    report, on_members = found.pop("report"), found.pop("warnings")
    for warning in on_members:
        warnings.warn(warning, ConfigWarning, stacklevel=3)
    return Generated(
        **found,
        members=config.members(),
        notes=notes(config),
        warnings=(*warnings_of(config), *on_members),
        report=None if report is None else Report(report),
    )


def validate(
    set: PathLike,
    config: Config | None = None,
    *,
    input: Inputs | None = None,
    reference: PathLike | None = None,
    strict: bool = False,
    allow: Sequence[str] = (),
    progress: Progress = None,
) -> Report:
    """Reads a set back and checks it; with its config and input, against the exact solution too.

    With `strict`, a check that warns fails, unless `allow` names it.
    """
    allowed = allowed_checks(strict, allow)
    if config is None and input is not None:
        raise setting_error("input", "this goes with a config, which has the theory")
    resolved = None if config is None else resolve(config, input, needs_name=False)
    reference = None if reference is None else path("reference", reference)
    with watcher(progress) as watch:
        return Report(_native.validate(path("set", set), resolved, reference, allowed, watch))


def compare(
    set: PathLike,
    baseline: PathLike,
    *,
    tolerance: float = 1e-3,
    measure: Literal["standard", "pointwise"] = "standard",
    x: Window = (None, None),
    q: Window = (None, None),
    flavours: Sequence[int | str] = (),
    verdict: bool = True,
    progress: Progress = None,
) -> Report:
    """Checks that two sets agree, within windows (min, max) and for these flavours or all.

    `measure="pointwise"` takes each difference relative to the value, also at a zero crossing.
    `verdict=False` is for two different fits: it compares member 0 alone, draws each set's band,
    and judges nothing.
    """
    sets = [path("set", set), path("baseline", baseline)]
    windows = [_window("x", x), _window("q", q)]
    codes = whole_codes("flavours", vector("flavours", as_codes("flavours", flavours)))
    limit = number("tolerance", tolerance)
    with watcher(progress) as watch:
        found = _native.compare(sets, limit, str(measure), windows, codes, bool(verdict), watch)
        return Report(found)


def _window(key: str, ends: Window) -> Window:
    try:
        low, high = ends
    except (TypeError, ValueError):
        raise setting_error(key, "give a pair (min, max), with None for an open end") from None
    return (None if low is None else number(key, low), None if high is None else number(key, high))


def inspect(set: PathLike) -> Inspection:
    """Says what a set holds, and finds the theory that best reproduces it."""
    with tidy_on_sigterm():
        return Inspection(_native.inspect(path("set", set)))


def install(
    set: PathLike,
    to: PathLike | None = None,
    *,
    name: str | None = None,
    force: bool = False,
    progress: Progress = None,
) -> Installed:
    """Copies a set into `to`, by default the first writable directory on LHAPDF's search path."""
    to = None if to is None else path("to", to)
    name = None if name is None else str(name)
    with watcher(progress) as watch:
        place, first_id, remarks = _native.install(path("set", set), to, name, bool(force), watch)
    for remark in remarks:
        warnings.warn(remark, ConfigWarning, stacklevel=2)
    return Installed(place, first_id)
