"""`convert` and `combine`, judged by real LHAPDF."""

import shutil

import numpy as np
import pytest
from fits import Judge, needs_sets, published, random_points, write_fit

import partongrid

pytestmark = pytest.mark.filterwarnings("error")
POINTS = random_points(60, x=(1e-5, 0.5))
MZ = 91.1876


def assert_same_errors(result, source, points=POINTS, within=1e-4):
    """The mean as a share of the uncertainty, the symmetric error at 68 % and the correlations."""
    assert result.passed, result
    ours, theirs = Judge(result), Judge(source)
    found, expected = ours.values(points), theirs.values(points)
    (mean, sigma), (true_mean, true_sigma) = ours.moments(found), theirs.moments(expected)
    # A flavour that no member varies keeps its nine digits.
    noise = 1e-8 * np.abs(true_mean)
    assert (np.abs([mean - true_mean, found[0] - true_mean]) <= within * true_sigma + noise).all()
    assert (np.abs(sigma - true_sigma) <= within * true_sigma + noise).all()
    varied = within * true_sigma > noise
    assert varied.mean() > 0.5
    correlations = theirs.correlations(expected[:, varied])
    assert ours.correlations(found[:, varied]) == pytest.approx(correlations, abs=within)
    return ours, theirs


def pooled(result, sources, points):
    """The mean and the uncertainty of the result, and those that the sources give together."""
    assert result.passed, result
    each = [own.moments(own.values(points)) for own in map(Judge, sources)]
    (means, sigmas), ours = np.swapaxes(each, 0, 1), Judge(result)
    values = ours.values(points)
    mean, sigma = ours.moments(values)
    assert values[0] == pytest.approx(mean, rel=1e-6, abs=1e-9)
    return (mean, sigma), (means.mean(0), np.sqrt((sigmas**2).mean(0) + means.var(0)))


def assert_within_tolerance(result, sources, tolerance):
    found, (mean, sigma) = pooled(result, sources, random_points(60, x=(1e-5, 0.2), codes=[21, 3]))
    scale = np.maximum(sigma, 1e-2 * np.abs(mean))
    assert (np.abs(np.subtract(found, (mean, sigma))) < tolerance * scale).all()


@pytest.mark.parametrize(("error_type", "size"), [("hessian", 9), ("symmhessian", 5)])
def test_replicas_have_the_errors_of_the_eigenvectors(tmp_path, error_type, size):
    # As in ABMP's sets, the coupling varies along the eigenvectors too.
    alphas = {1: 1.01, 2: 0.99, 3: 1.005}
    fit = write_fit(
        tmp_path, f"To_mc_{size}", error_type, size, keys={"ErrorConfLevel": 90}, alphas=alphas
    )
    result = partongrid.convert(fit, f"Drawn{size}", tmp_path, replicas=5, seed=7)
    judges = assert_same_errors(result, fit)
    found, expected = (own.moments(own.each(lambda pdf: [pdf.alphasQ(MZ)])) for own in judges)
    assert np.ravel(found) == pytest.approx(np.ravel(expected), rel=1e-4)


def test_too_few_replicas_are_warned_of(tmp_path):
    fit = write_fit(tmp_path, "Many", "symmhessian", 7)
    with pytest.warns(partongrid.ConfigWarning) as caught:
        assert partongrid.convert(fit, "Few", tmp_path, replicas=3)
    assert "exact only with more replicas" in str(caught[0].message)


@pytest.mark.parametrize(("error_type", "size"), [("replicas", 21), ("hessian", 21)])
def test_as_many_eigenvectors_as_shapes_lose_nothing(tmp_path, error_type, size):
    fit = write_fit(tmp_path, f"To_hessian_{error_type}", error_type, size)
    result = partongrid.convert(fit, f"Of_{error_type}", tmp_path, hessian=6)
    assert assert_same_errors(result, fit)[0].set.errorType == "symmhessian"


def test_the_worst_loss_is_the_one_that_lhapdf_finds(tmp_path):
    fit = write_fit(tmp_path, "Rich", "replicas", 21)
    with pytest.warns(partongrid.ConfigWarning, match="at worst the uncertainty of .* loses"):
        result = partongrid.convert(fit, "Poor", tmp_path, hessian=3)
    worst = next(own for own in result.report.checks["conversion"].measurements if own.region)
    points = random_points(2000, x=(1e-4, 0.5), q=(10, 1000))
    found, expected = (own.moments(own.values(points))[1] for own in map(Judge, (result, fit)))
    assert 0.7 * worst.error < (1 - found / expected).max() < 1.05 * worst.error
    assert "Uncertainty against the source" in result.report.to_html()


def test_chosen_replicas_and_alphas_members_are_copied(tmp_path):
    fit = write_fit(tmp_path, "Sample", "replicas+as", 11, alphas={9: 0.98, 10: 1.02})
    with pytest.warns(partongrid.ConfigWarning, match="at worst the uncertainty of"):
        result = partongrid.convert(fit, "Thinned", tmp_path, members=[2, 3, 7])
    ours, theirs = Judge(result), Judge(fit)
    found, expected = ours.values(POINTS), theirs.values(POINTS)
    assert result.passed and ours.set.errorType == "replicas+as"
    assert (found[1:] == expected[[2, 3, 7, 9, 10]]).all()
    assert found[0] == pytest.approx(expected[[2, 3, 7]].mean(0), rel=1e-7)
    couplings = [own.each(lambda pdf: pdf.alphasQ(MZ)) for own in (ours, theirs)]
    assert (couplings[0] == couplings[1][[0, 2, 3, 7, 9, 10]]).all()


def test_a_clipped_source_gives_replicas_that_are_not_clipped_again(tmp_path):
    # At this level the errors are as large as the values, and nothing keeps the momentum at 1.
    fit = write_fit(
        tmp_path, "Clipped", "symmhessian", 3, keys={"ForcePositive": 1, "ErrorConfLevel": 2}
    )
    with pytest.warns(partongrid.ConfigWarning, match="sum_rules"):
        result = partongrid.convert(fit, "Unclipped", tmp_path, replicas=50)
    ours, theirs = Judge(result), Judge(fit)
    found = ours.values(POINTS)
    assert found.min() < 0
    expected = theirs.moments(theirs.values(POINTS))[1]
    assert ours.moments(found)[1] == pytest.approx(expected, rel=1e-4, abs=1e-7)


def test_members_on_meshes_of_their_own_get_a_common_one(tmp_path):
    fit = write_fit(tmp_path, "Uneven", "symmhessian", 4)
    other = write_fit(tmp_path / "other", "Uneven", "symmhessian", 4, knots=70)
    shutil.copy(other / "Uneven_0002.dat", fit)
    result = partongrid.convert(fit, "Even", tmp_path, replicas=5, tolerance=0.05)
    assert_within_tolerance(result, [fit], 0.05)


def test_three_sets_are_pooled(tmp_path):
    lighter = {"MCharm": 1.4, "ErrorConfLevel": 90}
    sets = [
        write_fit(tmp_path, "PoolA", "hessian+as", 9, keys=lighter, alphas={7: 0.98, 8: 1.02}),
        write_fit(
            tmp_path,
            "PoolB",
            "symmhessian+as",
            6,
            knots=60,
            factor=1.008,
            alphas={4: 0.97, 5: 1.03},
        ),
        write_fit(
            tmp_path,
            "PoolC",
            "replicas+as",
            33,
            knots=70,
            factor=0.992,
            alphas={31: 0.99, 32: 1.01},
        ),
    ]
    with pytest.warns(partongrid.ConfigWarning, match=r"`\+as` members are not rescaled"):
        result = partongrid.combine(sets, "Pool", tmp_path, replicas=30, tolerance=0.05)
    assert_within_tolerance(result, sets, 0.05)
    pool = Judge(result).set
    assert (pool.size, pool.errorType) == (93, "replicas+as")
    assert [pool.mkPDF(number).quarkMass(4) for number in (0, 1, 31)] == [1.4, 1.4, 1.5]
    low, central, high = (pool.mkPDF(number).alphasQ(MZ) for number in (91, 0, 92))
    assert [low / central, high / central] == pytest.approx([0.98, 1.02], rel=1e-4)


def test_appended_members_keep_their_own_coupling_and_mesh(tmp_path):
    fit = write_fit(tmp_path, "Base", "hessian", 5)
    low = write_fit(tmp_path, "Low", "replicas", 1, alphas={0: 0.98}, factor=1.003, knots=40)
    high = write_fit(
        tmp_path, "High", "replicas", 2, alphas={1: 1.02}, keys={"Interpolator": "log"}
    )
    result = partongrid.combine(fit, "Bundled", tmp_path, append=("as", low, high / "1"))
    ours, sources = Judge(result), [Judge(own) for own in (fit, low, high)]
    assert result.passed and ours.set.errorType == "hessian+as"

    def read(pdf):
        return [pdf.alphasQ(MZ), *(pdf.xfxQ(*point) for point in POINTS)]

    expected = np.concatenate([own.each(read) for own in sources])
    assert (ours.each(read) == expected[[0, 1, 2, 3, 4, 5, 7]]).all()


def test_arguments_that_cannot_be_meant(tmp_path):
    for arguments, message in [
        ({}, "give exactly one of replicas, hessian, members"),
        ({"replicas": 5, "hessian": 2}, "give exactly one"),
        ({"hessian": 2, "seed": 1}, "seed: this goes with replicas"),
        ({"replicas": 5, "seed": -1}, "seed: give a whole number"),
        ({"members": "1-10"}, "such as range"),
        ({"replicas": 5}, "there is only one member"),
    ]:
        with pytest.raises(partongrid.SettingError, match=message):
            partongrid.convert("mstw2008lo", "Never", tmp_path, **arguments)
    assert not list(tmp_path.iterdir())


@needs_sets
def test_ct18_as_100_replicas(tmp_path):
    source = published("CT18NNLO", tmp_path)
    result = partongrid.convert(source, "CT18NNLO_mc", tmp_path, replicas=100)
    assert_same_errors(result, source, random_points(2000, x=(1e-7, 0.8), q=(5, 1e4)))


@needs_sets
def test_nnpdf30_as_50_eigenvectors(tmp_path):
    source = published("NNPDF30_nlo_as_0118", tmp_path)
    result = partongrid.convert(source, "NNPDF30_50", tmp_path, hessian=50)
    points = random_points(5000, x=(1e-4, 0.5), q=(10, 1e5))
    found, expected = (own.moments(own.values(points))[1] for own in map(Judge, (result, source)))
    worst = next(own for own in result.report.checks["conversion"].measurements if own.region)
    assert result.passed and np.abs(found / expected - 1).max() < min(0.03, 1.2 * worst.error)


@needs_sets
def test_three_published_fits_are_pooled(tmp_path):
    sets = [
        published(name, tmp_path) for name in ("CT18NNLO", "MMHT2014nlo68cl", "NNPDF30_nlo_as_0118")
    ]
    with pytest.warns(
        partongrid.ConfigWarning, match="the order is NNLO in CT18NNLO|alpha_s\\(MZ\\) is"
    ):
        result = partongrid.combine(sets, "Three", tmp_path, replicas=100)
    points = random_points(2000, x=(2e-6, 0.7), q=(5, 1e4))
    (mean, sigma), (true_mean, true_sigma) = pooled(result, sets, points)
    assert (np.abs(mean - true_mean) < 5e-3 * true_sigma).all()
    assert sigma**2 == pytest.approx(true_sigma**2, rel=1e-2, abs=0)
    shutil.rmtree(result)
