"""What the case studies print, against answers found without simulating."""

import re

import numpy as np
import pytest
from scipy import stats

from helpers import datasets, sample_mvn
from helpers.datasets import load
from tests.course_files import OUR_LECTURES, cells, lecture, stem
from tests.notebooks.reading import tagged
from tests.notebooks.running import run


def study(path):
    found = cells(path)
    start, stop = (
        next(k for k, cell in enumerate(found) if re.search(heading, cell.source))
        for heading in ("(?im)^#+ .*case study", "(?m)^#+ Summary")
    )
    return found[start:stop]


def printed(number, pattern):
    outputs = [out for cell in study(lecture(number)) for out in cell.get("outputs", [])]
    text = "".join(out.get("text", "") for out in outputs)
    return np.array(re.findall(pattern, text), float)


def agrees(estimate, error, exact):
    return abs(estimate - exact) < 3.5 * error < exact


@pytest.mark.parametrize("path", OUR_LECTURES, ids=stem)
def test_a_study_credits_its_data_asks_for_a_prediction_and_gives_its_error(path):
    text = "\n".join(cell.source for cell in study(path))
    assert re.search(r"datasets\.load\(.*# \w", tagged(path, "setup")[0].source + "\n" + text)
    assert "**Predict:**" in text
    assert "Monte Carlo error" in text
    outputs = [out for cell in study(path) for out in cell.get("outputs", [])]
    pictures = [out.data["text/plain"] for out in outputs if "image/png" in out.get("data", {})]
    assert len(pictures) >= 2
    assert [
        words for words in pictures if re.search(r"draws of|[Ee]xact (distribution|cont)", words)
    ] == []


def test_longley_rounding_agrees_with_the_first_order_formula():
    y, *predictors = load("longley").values()
    x = np.column_stack([np.ones(16), *predictors])
    inverse = np.linalg.pinv(x)
    beta = inverse @ y
    # The derivative of the deflator's coefficient by each entry of X.
    slopes = np.outer(y - x @ beta, inverse @ inverse[1]) - np.outer(inverse[1], beta)
    exact = np.linalg.norm(slopes * [0, 0.1, 1, 1, 1, 1, 0]) / np.sqrt(12)
    assert agrees(*printed(1, r"sd (\S+), with a Monte Carlo error of (\S+)")[0], exact)


def test_the_proportion_of_big_penguins_agrees_with_the_integral():
    species, *columns = load("penguins").values()
    gentoo = np.column_stack(columns)[species == "Gentoo"]
    model = stats.multivariate_normal(-gentoo.mean(axis=0), np.cov(gentoo.T), seed=0)
    exact = model.cdf(-np.array([50, 16, 222, 5500]))
    assert agrees(*printed(2, r"(\S+), with a standard error of (\S+)")[0], exact)


MICHELSONS_RATIO = 1 + 20 * (30.1 / 74.23) ** 2  # of the mean squares, between and within sets


def coverage_from_runs(ratio):
    """Integrate over the quantiles of the two independent sums of squares. Return a percentage."""
    grid = (np.arange(200) + 0.5) / 200
    squares = stats.chi2.ppf(grid, 4) + stats.chi2.ppf(grid[:, None], 95) / ratio
    return 100 * np.mean(2 * stats.norm.cdf(stats.t.ppf(0.975, 99) * np.sqrt(squares / 99)) - 1)


def test_michelsons_coverages_agree_with_the_integral():
    runs, means = printed(3, r"covers (\S+)%, with a Monte Carlo error of (\S+)%")
    assert agrees(*runs, coverage_from_runs(MICHELSONS_RATIO))
    assert agrees(*means, 95)


def test_the_keyed_range_of_refitted_coverages_agrees_with_the_f_distribution():
    ratios = np.maximum(MICHELSONS_RATIO * stats.f(4, 95).ppf([0.95, 0.05]), 1)  # τ² is at least 0
    text = "\n".join(cell.source for cell in study(lecture(3)))
    (keyed,) = re.findall(r"(\d+)%</summary>\s+\*\*Yes.*? it would be (\d+)%", text)
    assert list(map(int, keyed)) == [round(coverage_from_runs(ratio)) for ratio in ratios]


def test_the_geysers_two_chances_agree_with_the_sums_of_normals():
    waits = load("old_faithful")["waiting"]
    sides = waits[waits < 68], waits[waits >= 68]
    means, variances = np.array([(side.mean(), side.var(ddof=1) + 1 / 12) for side in sides]).T
    in_time = stats.norm.cdf(120.5, means + means[:, None], np.sqrt(variances + variances[:, None]))
    first = np.array([100, 172]) / 272
    mixture, chain = printed(4, r"(\S+), with a Monte Carlo error of (\S+)")
    assert agrees(*mixture, first @ in_time @ first)
    assert agrees(*chain, first @ (in_time * [[0.07, 0.93], [93 / 171, 78 / 171]]).sum(axis=1))


def test_weldons_statistic_and_p_value_agree_with_scipy():
    observed, fair = load("weldon")["throws"], stats.binom(12, 1 / 3)
    test = stats.chisquare(observed, observed.sum() * np.append(fair.pmf(range(10)), fair.sf(9)))
    assert printed(5, r"Weldon: (\S+)") == pytest.approx([test.statistic], abs=0.05)
    assert agrees(*printed(5, r": (\S+), with a Monte Carlo error of (\S+)")[0], test.pvalue)


def test_the_way_to_bring_a_table_works_as_printed(tmp_path, monkeypatch):
    (passage,) = (c.source for c in cells(lecture(2)) if "# Bring your own table" in c.source)
    table = "height,name,weight\r\n170,Zoë,60.5\r\n,B,70\r\n182,C,81\r\n175,D,66\r\n"
    (tmp_path / "mine.csv").write_bytes(table.encode("utf-8-sig"))  # as a spreadsheet saves it
    monkeypatch.chdir(tmp_path)
    (code,) = re.findall(r"(?s)```python\n(.*?)```", passage)
    run(code, names := {"datasets": datasets, "np": np, "sample_mvn": sample_mvn})
    assert names["X"].tolist() == [[170, 60.5], [182, 81], [175, 66]]

    # Its check tells a column that is normal from one that is not.
    rng = np.random.default_rng(0)
    rows = np.column_stack([rng.normal(170, 10, 1000), rng.exponential(1, 1000)])
    np.savetxt("mine.csv", rows, delimiter=",", header="height,weight", comments="")
    run(code.replace("100_000)", "100_000, rng=0)"), names)
    normal, skewed = eval(code.splitlines()[-1], names)
    assert normal < 0.01
    assert skewed == pytest.approx(stats.norm.cdf(-1), abs=0.04)


def code_with(number, words):
    (source,) = (c.source for c in cells(lecture(number), "code") if words in c.source)
    return source


def test_the_variance_between_sets_is_cut_off_at_zero():
    speeds = np.tile(np.arange(20.0), (5, 1))  # whose means vary less than chance would have them
    run(code_with(3, "between sets"), names := {"np": np, "speeds": speeds})
    assert names["tau"] == 0


def test_an_exact_curve_follows_the_set_up():
    setup = tagged(lecture(3), "setup")[0].source
    run(setup.replace("1, 5, 2", "2, 50, 4"), names := {})
    run(code_with(3, "wrong = "), names)
    shown = run(code_with(3, "Wrong: "), names)
    assert shown.count(f"exact distribution: mean 50.00, sd {np.sqrt(5 / 2):.2f}") == 2
