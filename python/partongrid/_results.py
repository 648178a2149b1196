"""What the commands return. The numbers are those of the command's JSON."""

import html
import json
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, Literal, TypeAlias

from . import _native


@dataclass(frozen=True)
class Measurement:
    """The worst point of one quantity."""

    quantity: str
    region: str | None
    """The range that was searched, if the check has several."""
    error: float
    """How far `found` is from `expected`, in the check's measure."""
    typical: float | None
    """The median error, where it was taken."""
    limit: float | None
    """None if the error is only reported."""
    member: int
    x: float | None
    q: float
    found: float
    expected: float


@dataclass(frozen=True)
class Check:
    """One line of a report."""

    name: str
    status: Literal["pass", "warn", "fail", "skip"]
    summary: str
    details: tuple[str, ...]
    measurements: tuple[Measurement, ...]
    warnings: tuple[str, ...] = ()
    """Each thing that it warns of, even if it also failed."""


def _measurement(found: dict[str, Any]) -> Measurement:
    values: dict[str, Any] = {field.name: found.get(field.name) for field in fields(Measurement)}
    # JSON has null for what is not finite.
    for key in "error", "q", "found", "expected":
        if values[key] is None:
            values[key] = float("nan")
    return Measurement(**values)


def _check(found: dict[str, Any], warnings: list[dict[str, str]]) -> Check:
    measurements = tuple(map(_measurement, found["measurements"]))
    details = tuple(found["details"])
    messages = tuple(
        warning["message"] for warning in warnings if warning["check"] == found["name"]
    )
    return Check(found["name"], found["status"], found["summary"], details, measurements, messages)


class _Rendered:
    """A native result's texts, which can be pickled."""

    def __init__(self, native: "_Source") -> None:
        self._texts = native.text(), native.json(), native.html()

    def text(self) -> str:
        return self._texts[0]

    def json(self) -> str:
        return self._texts[1]

    def html(self) -> str:
        return self._texts[2]


_Source: TypeAlias = _native.Report | _native.Inspection | _Rendered


class _Page:
    """A result that prints as the command does, and shows its plots in Jupyter."""

    def __init__(self, native: _native.Report | _native.Inspection) -> None:
        self._source: _Source = native

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_source": _Rendered(self._source)}

    def to_json(self) -> str:
        """What the command's `--json` writes."""
        return self._source.json()

    def to_html(self) -> str:
        """What the command's `--report` writes: one page that needs no other file."""
        return self._source.html()

    def __repr__(self) -> str:
        return self._source.text()

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles out of the notebook.
        page = html.escape(self.to_html())
        return f'<iframe srcdoc="{page}" style="width: 100%; height: 40em; border: 0"></iframe>'


class Report(_Page):
    """The checks on a set and their verdict. It is true if it passed."""

    passed: bool
    """Whether no check failed. Warnings and skipped checks do not count against it."""
    checks: dict[str, Check]
    """By name, such as `between_knots`, in the order they were made."""

    def __init__(self, native: _native.Report) -> None:
        super().__init__(native)
        found = json.loads(self.to_json())
        self.passed, self._junit = found["passed"], native.junit()
        self.checks = {check["name"]: _check(check, found["warnings"]) for check in found["checks"]}

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those of all checks, with the ones about the config."""
        return tuple(warning for check in self.checks.values() for warning in check.warnings)

    def to_junit(self) -> str:
        """What the command's `--junit` writes."""
        return self._junit

    def __bool__(self) -> bool:
        return self.passed


class Inspection(_Page):
    """What a set is, and how it was evolved. What follows `members` is None if no theory fits."""

    kind: str | None
    """As `theory.kind`; None if it is unknown or cannot be evolved."""
    members: int
    config: str | None
    """The `theory` and `input` sections, in YAML, that evolve the set in the same way."""
    input_q: float | None
    residual: float | None
    """The drift of that theory from the set: the median over x of the worst flavour's difference."""
    alphas_residual: float | None
    """The largest relative difference between that theory's coupling and the set's table."""
    undecided: tuple[str, ...] | None
    """Other choices that reproduce the set as well."""

    def __init__(self, native: _native.Inspection) -> None:
        super().__init__(native)
        found = json.loads(self.to_json())
        self.kind, self.members = found["set"]["kind"], found["set"]["members"]
        method = found["evolution"] or {}
        self.config, self.input_q = method.get("config"), method.get("input_q")
        self.residual, self.alphas_residual = method.get("residual"), method.get("alphas_residual")
        self.undecided = tuple(method["undecided"]) if method else None


@dataclass(frozen=True, repr=False)
class Generated:
    """What `generate` or `run` did. It is true if it passed, and can stand for its path."""

    path: Path
    written: bool
    """False if the set failed its checks, and an earlier one was left at `path`."""
    members: int
    knots: tuple[int, int]
    """How many in x and in Q."""
    error_bound: float | None
    """The estimated interpolation error, unless all knots were counted or given."""
    bytes: int
    shortfall: str | None
    """What was reached and where, if that is not the tolerance."""
    notes: tuple[str, ...]
    report: Report | None
    """The checks of `run`."""
    summary: str
    warnings: tuple[str, ...] = ()
    """Those about the config, its members, and how they differ from the input set."""

    @property
    def passed(self) -> bool:
        """Whether the command would have exited with 0."""
        return self.shortfall is None and (self.report is None or self.report.passed)

    def __bool__(self) -> bool:
        return self.passed

    def __fspath__(self) -> str:
        return str(self.path)

    def __repr__(self) -> str:
        return self.summary if self.report is None else f"{self.summary}\n{self.report}"

    def _repr_html_(self) -> str:
        page = "" if self.report is None else self.report._repr_html_()
        return f"<p>{html.escape(self.summary)}</p>{page}"


@dataclass(frozen=True, repr=False)
class Converted:
    """What `convert` or `combine` did. It is true if it passed, and can stand for its path."""

    path: Path
    written: bool
    """False if the set failed its checks, and an earlier one was left at `path`."""
    members: int
    knots: tuple[int, int]
    """How many in x and in Q."""
    bytes: int
    report: Report
    """The checks of `validate`, and `conversion`, which holds the set against its sources."""
    summary: str

    @property
    def passed(self) -> bool:
        """Whether the command would have exited with 0."""
        return self.report.passed

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those of the check `conversion`. The report has the others."""
        return self.report.checks["conversion"].warnings

    def __bool__(self) -> bool:
        return self.passed

    def __fspath__(self) -> str:
        return str(self.path)

    def __repr__(self) -> str:
        return f"{self.summary}\n{self.report}"

    def _repr_html_(self) -> str:
        return f"<p>{html.escape(self.summary)}</p>{self.report._repr_html_()}"


@dataclass(frozen=True)
class Installed:
    """What `install` did."""

    path: Path
    id: int | None
    """The first LHAPDF ID, if the set has one."""
