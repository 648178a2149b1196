"""The commands as functions, and the command itself."""

import html
import json
import pickle
import subprocess
import sys

import pytest
import support
from toy import MESH, THEORY, TOY

import partongrid


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    return partongrid.run(TOY, tmp_path_factory.mktemp("grids"))


def test_a_set_is_the_one_that_the_command_writes(tmp_path):
    config = tmp_path / "toy.yaml"
    config.write_text(json.dumps(TOY))
    support.partongrid("generate", config, "-o", tmp_path / "command")
    result = partongrid.generate(config, tmp_path / "python")
    files = sorted(result.path.iterdir())
    assert [file.read_bytes() for file in files] == [
        (tmp_path / "command/Toy" / file.name).read_bytes() for file in files
    ]
    xs, subgrids, _ = support.knots(files[-1])
    assert result.knots == (len(xs), sum(map(len, subgrids)))
    assert result.bytes == sum(file.stat().st_size for file in files)
    assert result and result.report is None and 0 < result.error_bound <= 0.01


def test_a_report_holds_numbers(result):
    check = result.report.checks["between_knots"]
    limited = [each for each in check.measurements if each.limit is not None]
    worst = max(limited, key=lambda each: each.error)
    assert result.passed and check.status == "pass" and 1e-4 < worst.error <= worst.limit == 0.01
    exact = partongrid.Evolution(TOY).xfxQ(worst.x, worst.q).values()
    assert any(value == pytest.approx(worst.expected, rel=1e-9) for value in exact)


def test_a_report_is_the_commands(result, tmp_path):
    (tmp_path / "toy.yaml").write_text(json.dumps(TOY))
    options = "--config", tmp_path / "toy.yaml", "--reader", "built-in"
    report = partongrid.validate(result, tmp_path / "toy.yaml")
    assert f"{report}\n" == support.partongrid("validate", result.path, *options).stdout
    printed = support.partongrid("validate", result.path, *options, "--json").stdout
    assert json.loads(report.to_json()) == json.loads(printed)
    assert "<testsuite" in report.to_junit()


def test_results_can_be_sent_to_another_process(result):
    copy, inspection = pickle.loads(pickle.dumps((result, partongrid.inspect(result))))
    assert repr(copy) == repr(result) and copy.report.checks == result.report.checks
    assert copy.report.to_html() == result.report.to_html()
    assert copy.report.to_junit() == result.report.to_junit()
    assert "order: lo" in inspection.config and "<svg" in inspection.to_html()


def test_results_show_their_plots_in_jupyter(result):
    for shown in result, result.report, partongrid.inspect(result):
        page = shown._repr_html_().split('srcdoc="')[1].split('"')[0]
        assert "<svg" in html.unescape(page) and html.unescape(page).rstrip().endswith("</html>")


def test_compare_takes_windows_and_flavours(result, tmp_path):
    stronger = THEORY | {"alphas": {"value": 0.36, "q": 1.3}}
    other = partongrid.generate(TOY | {"theory": stronger}, tmp_path)
    assert partongrid.compare(result, result, tolerance=0, measure="pointwise")
    report = partongrid.compare(other, result, x=(0.01, 0.1), q=(None, 20), flavours=[21])
    assert not report and not report.passed
    found = [each for check in report.checks.values() for each in check.measurements if each.x]
    assert found
    assert all(each.quantity == "g" and 0.01 <= each.x <= 0.1 and each.q <= 20 for each in found)


def test_inspect_finds_the_theory(result):
    found = partongrid.inspect(result)
    assert (found.kind, found.members, found.input_q) == ("unpolarised", 1, 1.3)
    assert "order: lo" in found.config and found.residual < 0.01 and found.alphas_residual < 1e-6


def test_install_copies_the_set(result, tmp_path):
    with pytest.warns(partongrid.ConfigWarning, match="not on LHAPDF's search path"):
        installed = partongrid.install(result, tmp_path, name="Copy")
    assert installed.path == tmp_path / "Copy" and partongrid.compare(installed.path, result)


def test_a_failed_check_is_a_warning_and_keeps_the_earlier_set(tmp_path):
    partongrid.generate(TOY, tmp_path)
    coarse = MESH | {"x": {"min": 1e-6, "points": 12}, "q": {"max": 1000, "points": 12}}
    with pytest.warns(partongrid.ConfigWarning, match="failed its checks.*between_knots") as seen:
        result = partongrid.run(TOY | {"mesh": coarse}, tmp_path)
    assert not result and not result.written and seen[0].filename == __file__


@pytest.mark.filterwarnings("ignore:the input has")
def test_a_configs_warning_is_pythons():
    with pytest.warns(partongrid.ConfigWarning, match="^the photon is dropped") as seen:
        partongrid.Evolution(TOY, input=lambda x: {"g": (1 - x) ** 4, 22: 0.01 * (1 - x) ** 4})
    assert seen[0].filename == __file__


@pytest.mark.parametrize("arguments", ["--version", "--help", "init", "eval none.yaml", "nonsense"])
def test_the_package_has_the_command(arguments):
    command = [sys.executable, "-m", "partongrid", *arguments.split()]
    ours = subprocess.run(command, capture_output=True, text=True, check=False)
    native = support.partongrid(*arguments.split(), statuses=[ours.returncode])
    assert (ours.stdout, ours.stderr) == (native.stdout, native.stderr)
    assert arguments != "--version" or ours.stdout.split() == ["partongrid", partongrid.__version__]
