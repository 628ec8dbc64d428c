"""The glossary, the plain code and the derivations. nbval runs the code."""

import re
from functools import cache

import numpy as np
import pytest
from scipy import optimize, special, stats

import helpers
from simcourse import notebook
from tests.course_files import DROPPED, FOLDER, REVISION, cells
from tests.notebooks.reading import folds, tagged
from tests.notebooks.running import run

ENTRIES = [
    line
    for cell in tagged(REVISION, "glossary")
    for line in cell.source.splitlines()
    if line.startswith("- ")
]


read = cache(cells)


@cache
def section(path, anchor):
    """Return the cells from a heading up to the next that is not beneath it."""
    found, level = [], None
    for cell in read(path):
        for heading in notebook.headings({"cells": [cell]}):
            if level and heading.level <= level:
                return found
            if not level and heading.fragment == anchor:
                level = heading.level
        if level:
            found.append(cell)
    return found


def letters(text):
    return re.sub("[^a-z]", "", text.lower())


def test_each_term_links_to_a_section_that_uses_it():
    terms, astray = [], []
    for entry in ENTRIES:
        term, file, anchor = re.fullmatch(r"- \*\*(.+?)\*\* .+ \[.+\]\((.+)#(.+)\)", entry).groups()
        terms.append(letters(re.split(r" \(| of a ", term)[0]))
        if FOLDER / file not in DROPPED:
            taught = " ".join(cell.source for cell in section(FOLDER / file, anchor))
            if terms[-1] not in letters(taught):
                astray.append(term)
    assert astray == []
    assert len(terms) > 50
    assert terms == sorted(set(terms))


def test_every_function_of_the_mathematics_has_its_plain_form():
    plain = section(REVISION, "Without-helpers")
    words = " ".join(cell.source for cell in plain if cell.cell_type == "markdown")
    modules = [f"helpers.{m}" for m in ("linalg", "mvn", "hierarchical", "mixtures", "sums")]
    ours = [name for name in helpers.__all__ if getattr(helpers, name).__module__ in modules]
    assert len(ours) > 15
    assert [name for name in ours if f"`{name}`" not in words] == []


@pytest.mark.slow
def test_each_plain_cell_needs_only_the_imports_and_leaves_no_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("matplotlib.pyplot.show", lambda: None)
    plain = section(REVISION, "Without-helpers")
    imports, *code = (cell for cell in plain if cell.cell_type == "code")
    for cell in code:
        assert "helpers" not in imports.source + cell.source
        run(f"{imports.source}\nplt.switch_backend('agg')\n{cell.source}", {})
    assert list(tmp_path.iterdir()) == []


@pytest.fixture(scope="module")
def fit():
    (source,) = (c.source for c in read(REVISION) if c.source.startswith("def fit("))
    run(source.partition("\n\n\n")[0], names := {"np": np, "stats": stats, "optimize": optimize})
    return names["fit"]


@pytest.mark.parametrize(
    ("r", "mean", "size"), [(2, 1000, 500), (2, 1e9, 500), (0.05, 0.05, 5000), (500, 1e4, 10)]
)
def test_the_plain_fit_solves_the_likelihood_equation(fit, r, mean, size):
    x = np.random.default_rng(0).negative_binomial(r, r / (r + mean), size)

    def score(r):
        return np.mean(special.digamma(x + r)) - special.digamma(r) - np.log1p(x.mean() / r)

    found = stats.nbinom(*fit(x))
    assert found.args[0] == pytest.approx(optimize.brentq(score, r / 20, r * 20), rel=1e-3)
    assert found.mean() == pytest.approx(x.mean())


@pytest.mark.parametrize(
    ("counts", "cause"),
    [([3], "Poisson"), ([2, 3, 3], "Poisson"), ([0, 9.5], "whole"), ([1, np.nan], "whole")],
)
def test_the_plain_fit_says_when_there_is_none(fit, counts, cause):
    with pytest.raises(ValueError, match=cause):
        fit(counts)


def test_each_lecture_has_two_derivations_and_something_to_read():
    derivations = tagged(REVISION, "derivation")
    numbers = [re.match(r"### Derivation (\w+): ", cell.source)[1] for cell in derivations]
    assert numbers == [f"{number}{letter}" for number in range(1, 6) for letter in "ab"]
    assert all([title for title, _ in folds(c)] == ["Hint", "Solution"] for c in derivations)
    (reading,) = section(REVISION, "Further-reading")
    assert re.findall(r"\*\*(\d)\. .*\n\n- .*\n- ", reading.source) == list("12345")


def test_the_numbers_in_the_derivations():
    solutions = {c.source[15:17]: folds(c)[1][1] for c in tagged(REVISION, "derivation")}
    alike = np.full((5, 5), -0.3) + 1.3 * np.eye(5)
    assert f"= {alike.sum():.0f}$" in solutions["1a"]
    assert f"only {stats.chi2(2).cdf(1.96**2):.0%}" in solutions["2b"]
    assert f"= {np.sqrt(stats.chi2(2).ppf(0.95)):.2f}$" in solutions["2b"]
    village = np.full((20, 20), 0.1) + 0.9 * np.eye(20)
    effect = village.mean() * 20
    assert f"it is {effect:.1f}." in solutions["3a"]
    assert f"truth {2 * stats.norm.cdf(1.96 / np.sqrt(effect)) - 1:.0%}" in solutions["3a"]
    assert f"it gives {stats.laplace.stats(moments='k') + 3:.0f}." in solutions["4b"]
    second, fourth = (stats.norm(0, [1, 3]).moment(k) @ [0.9, 0.1] for k in (2, 4))
    assert f"= {fourth / second**2:.2f}$" in solutions["4b"]
