"""Work that is too large is refused at once, and the rest costs what its size calls for."""

import gc

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import integrate, special, stats

from helpers import (
    explorers,
    mixture_law,
    plots,
    sample_mixture,
    sample_weighted_sum,
    sample_zero_inflated,
)
from simcourse.inputs.laws import Law


def test_explorers_that_are_left_behind_keep_no_figure_and_still_move():
    def figures():
        return sum(type(each) is Figure for each in gc.get_objects())

    first, *_ = (explorers.normal_mixture() for _ in range(3))
    frame, control = first._frame, first.controls["seed"]
    gc.collect()
    before = figures()
    for _ in range(3):
        explorers.normal_mixture()
    assert figures() == before
    control.value += 1
    assert first._frame != frame
    control.value -= 1
    assert first._frame == frame


def test_an_entropy_calls_scipy_in_proportion_to_its_components(monkeypatch):
    calls, at = [], Law.at
    monkeypatch.setattr(Law, "at", lambda *given: calls.append(1) or at(*given))
    for k in 2, 20, 60:
        means, sds = np.arange(k), np.linspace(0.3, 2, k)
        law = mixture_law(np.full(k, 1 / k), list(map(stats.norm, means, sds)))
        calls.clear()
        entropy = law.entropy()
        assert len(calls) <= 12 * k
        x = np.linspace(-20, k + 20, 5001)
        density = stats.norm.pdf(x[:, None], means, sds).mean(axis=1)
        assert entropy == pytest.approx(integrate.trapezoid(special.entr(density), x), abs=1e-8)


@pytest.mark.parametrize("part", [stats.gamma(0.05), stats.beta(2, 0.05), stats.cauchy()])
def test_a_mixture_of_twins_has_the_entropy_of_one(part):
    assert mixture_law([0.3, 0.7], [part, part]).entropy() == pytest.approx(part.entropy())


def test_too_many_terms_are_refused_before_any_is_drawn():
    def component(size, rng):
        assert size == 2  # the trial, which finds the shape of a draw
        return np.zeros((size, 100))

    for size in 10**7, 10**5:
        with pytest.raises(ValueError, match="over the limit of 10,000,000,000 terms"):
            sample_weighted_sum(np.ones(10**4), [component] * 10**4, size)


def test_too_many_intervals_are_refused():
    with pytest.raises(ValueError, match="1,000,000 values, over the limit of 100,000"):
        plots.intervals(np.zeros(10**6), 1, 0)


@pytest.mark.parametrize(
    ("part", "words"),
    [
        (stats.nbinom(-23.5, 1.1), r"invalid in nbinom\(-23.5, 1.1\)"),
        (stats.norm(scale=-1), r"invalid in norm\(scale=-1\)"),
        (stats.Normal(mu=0, sigma=-1), "invalid"),
    ],
)
def test_invalid_parameters_are_called_so(part, words):
    for call in (
        lambda: sample_zero_inflated(0.5, part, 9),
        lambda: sample_mixture([1], [part], 9),
        lambda: sample_weighted_sum([1], [part], 9),
        lambda: mixture_law([1], [part]),
        lambda: plots.histogram([1, 2], part),
    ):
        with pytest.raises(ValueError, match=words):
            call()
