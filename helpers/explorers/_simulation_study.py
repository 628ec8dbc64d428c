"""The explorer of lab E."""

import numpy as np
from scipy import stats

from simcourse.inputs.arrays import Array
from simcourse.plots.kit import BLUE, GREEN, GREY, Frame, Picture, curve, numbers, single
from simcourse.widgets.controls import sampling, slider
from simcourse.widgets.explorer import Explorer
from simcourse.widgets.journeys import Journey, span

_CLASSES = np.arange(2, 51)  # in each arm


def power_curve(*, size: int = 1000, seed: int = 0) -> Explorer:
    """Show how often two t tests reject, in `size` trials that allot whole classes to two arms."""
    controls = {
        "effect": slider("effect δ", 0.3, 0, 0.5, 0.02),
        "pupils": slider("pupils m", 20, 5, 100, 5),
        "icc": slider("correlation ρ", 0.05, 0, 0.3, 0.01),
    }
    journeys = [
        Journey("Lower δ to 0", {"effect": span(0.3, 0, 0.02)}),
        Journey("Larger classes", {"pupils": range(20, 101, 5)}),
        Journey("Raise ρ", {"icc": span(0.05, 0.2, 0.01)}),
    ]
    return Explorer(_power_curve, controls | sampling(size, seed, "replicates"), journeys)


def _rejections(effect: float, pupils: int, icc: float, size: int, seed: int) -> list[Array]:
    """Return how often the tests on class means and on pupils reject, as classes are added."""
    rng, most = np.random.default_rng(seed), _CLASSES[-1]
    means = rng.normal(0, np.sqrt(icc + (1 - icc) / pupils), (2, size, most))
    centres = means.cumsum(axis=2)[..., 1:] / _CLASSES
    estimate = effect + centres[1] - centres[0]

    # Both tests need only the sums of squares between classes and within them.
    between = ((means**2).cumsum(axis=2)[..., 1:] - _CLASSES * centres**2).sum(axis=0)
    within = (1 - icc) * rng.chisquare(2 * (pupils - 1), (size, most)).cumsum(axis=1)[:, 1:]
    rates = []
    for squares, n in (between, _CLASSES), (pupils * between + within, pupils * _CLASSES):
        margin = stats.t.ppf(0.975, 2 * n - 2) * np.sqrt(squares / (n * (n - 1)))
        rates.append(np.mean(abs(estimate) > margin, axis=0))
    return rates


def _power_curve(effect: float, pupils: int, icc: float, size: int, seed: int) -> Picture:
    on_classes, on_pupils = _rejections(effect, pupils, icc, size, seed)
    df = 2 * _CLASSES - 2
    shift = effect / np.sqrt(2 * (icc + (1 - icc) / pupils) / _CLASSES)
    multiple = stats.t.ppf(0.975, df)
    exact = stats.nct.sf(multiple, df, shift) + stats.nct.sf(multiple, df, -shift)

    enough = _CLASSES[exact >= 0.8]
    needed = f"takes {enough[0]} classes an arm" if len(enough) else "is out of reach here"
    shown = np.isin(_CLASSES, (10, 20, 40))
    return single(
        Frame((0, 51), (0, 1.03), "classes in each arm", "proportion rejected"),
        [
            curve([0, 51, np.nan, 0, 51], np.repeat([0.05, 0.8], [3, 2]), color=GREY, ls=":"),
            curve(_CLASSES, on_pupils, "test on pupils", color=GREEN, ls="--"),
            curve(_CLASSES, on_classes, "test on classes", color=BLUE, ls="none", marker="o", ms=4),
            curve(_CLASSES, exact, "exact, on classes"),
        ],
        f"80% power {needed}",
        f"With 10, 20 and 40 classes in each arm, the test on pupils rejects "
        f"{numbers(on_pupils[shown])} of the time, and the test on classes "
        f"{numbers(on_classes[shown])}, exactly {numbers(exact[shown])}.",
    )
