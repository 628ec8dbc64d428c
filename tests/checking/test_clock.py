"""The clock may shorten a test, and decides nothing else. The clocks here are pretended."""

import itertools
import re
import subprocess
import sys
import time

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient

from helpers import check
from helpers.exercises import add_estimate
from simcourse.checking.running import calling, limits
from simcourse.outcomes import Outcome
from tests.catalogue import EXERCISES
from tests.course_files import ROOT

needs_tracing = pytest.mark.skipif(bool(sys.gettrace()), reason="a debugger lifts the time limit")


@pytest.fixture
def slowed(monkeypatch):
    """Give a function that makes an answer cost so many seconds a draw. Nothing else takes time."""
    now = [0.0]
    monkeypatch.setattr(limits, "clock", lambda: now[0])
    monkeypatch.setattr(limits, "_LOOK", 0)

    def slowed(answer, seconds):
        def function(size, rng):
            now[0] += seconds * size
            if sys.gettrace() and seconds * size > calling.LIMIT:
                time.sleep(0.02)  # so that even a coarse timer moves on, and the clock is read
            function.calls.append((size, rng.bit_generator.state["state"]))
            return answer(size, rng)

        function.calls = []
        return function

    return slowed


def normal(size, rng):
    return rng.normal(10, 2, size)


def waits(easy):
    return lambda size, rng: rng.exponential(np.where(rng.random(size) < easy, 1, 10))


def proportion(name, by=1, power=0):
    def answer(size, rng):
        p = rng.binomial(size, EXERCISES[name].exact) / size
        return p, by * size**power * np.sqrt(p * (1 - p) / size)

    return answer


ANSWERS = [
    ("exponential_mixture", waits(0.3)),
    ("first_try", lambda size, rng: rng.normal(10, 4, size)),
    ("weldon_power", proportion("weldon_power")),
    ("weldon_power", proportion("weldon_power", 2)),
]


@pytest.mark.parametrize(("name", "answer"), ANSWERS)
def test_a_shortened_test_makes_the_first_calls_of_the_full_one(slowed, name, answer):
    whole = slowed(answer, 1000)
    verdict = check(name, whole, full=True)
    for seconds in 2e-5, 1e-4, 1e-3:
        part = slowed(answer, seconds)
        result = check(name, part)
        assert len(part.calls) < len(whole.calls)
        assert part.calls == whole.calls[: len(part.calls)]
        assert "cut short" in str(result)
        assert result.provisional == result.passed
    quick = slowed(answer, 1e-6)
    assert str(check(name, quick)) == str(verdict)
    assert quick.calls == whole.calls
    assert not verdict.provisional


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("first_try", normal),
        ("weldon_power", proportion("weldon_power")),
        ("least_squares", lambda y, X: np.linalg.pinv(X) @ y),
    ],
)
def test_a_full_test_never_reads_the_clock(monkeypatch, name, answer):
    readings = []
    monkeypatch.setattr(limits, "clock", lambda: readings.append(1) or 0.0)
    check(name, answer, full=True)
    assert not readings
    check(name, answer)
    assert readings


@needs_tracing
@pytest.mark.parametrize("seconds", [1e-4, 4e-3, 0.09])
def test_slow_code_gets_a_sign_of_life_and_a_verdict_in_time(slowed, seconds, capsys):
    answer = slowed(normal, seconds)
    result = check("first_try", answer)
    assert (result.passed, result.provisional) == (True, True)
    assert seconds * sum(size for size, _ in answer.calls) <= calling.PATIENCE
    assert capsys.readouterr().err.count("Still checking") == 1
    assert not check("first_try", slowed(lambda size, rng: rng.normal(14, 2, size), seconds))


def test_a_small_error_in_slow_code_passes_only_provisionally(slowed):
    answer = slowed(waits(1 / 3), 5e-4)
    result = check("exponential_mixture", answer)
    assert str(result).startswith("exponential_mixture: passed (provisional).")
    assert "add full=True to the call of check. That may take 11 minutes." in str(result)
    assert "To speed it up" in str(result)
    assert not check("exponential_mixture", answer, full=True)


@needs_tracing
def test_a_right_answer_that_runs_out_of_time_is_too_slow_to_judge(slowed):
    answer = slowed(proportion("weldon_power"), 0.02)
    result = check("weldon_power", answer)
    assert str(result).startswith("weldon_power: too slow to judge.")
    assert "To speed it up" in str(result)
    assert "full=True" in str(result)
    assert (result.passed, result.attempted, result.mistake) == (False, True, None)
    assert result._repr_mimebundle_()[1]["simcourse"]["outcome"] == "too_slow"
    assert check("weldon_power", answer, full=True).outcome is Outcome.PASSED


@needs_tracing
@pytest.mark.parametrize(("stuck_at", "outcome"), [(200_000, "provisional"), (1, "too_slow")])
def test_a_stopped_call_shortens_the_test_only_if_it_is_the_longest_yet(slowed, stuck_at, outcome):
    quick, stuck = slowed(waits(0.3), 0), slowed(waits(0.3), 100)
    result = check("exponential_mixture", lambda n, r: (stuck if n == stuck_at else quick)(n, r))
    assert result.outcome == outcome


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("by", [0.5, 1, 2])
def test_a_very_slow_proportion_is_held_to_its_formula(slowed, by, seed):
    result = check("insurer_tail", slowed(proportion("insurer_tail", by), 6e-4), rng=seed)
    assert "from 5 calls with size = 2,000" in str(result)
    assert result.passed == (by == 1)


@pytest.mark.parametrize(("power", "words"), [(0.5, "still to be divided"), (-0.5, "divided by n")])
def test_a_gross_slip_in_a_slow_standard_error_is_still_named(slowed, power, words):
    answer = slowed(proportion("weldon_power", power=power), 3e-4)
    assert words in check("weldon_power", answer).mistake


def test_a_very_slow_mean_is_told_that_its_error_is_hardly_tested(slowed, scratch_name):
    add_estimate(scratch_name, 3)
    answer = slowed(lambda size, rng: (rng.normal(3, size**-0.5), size**-0.5), 1.3e-3)
    within = re.search(r"error says, to within about (\d+)%", str(check(scratch_name, answer)))
    assert int(within[1]) > 50


def test_each_outcome_is_in_the_outputs_metadata(slowed):
    for result, outcome in [
        (check("beta_binomial_variance", 6), "passed"),
        (check("first_try", slowed(normal, 0.01)), "provisional"),
        (check("beta_binomial_variance", 1), "wrong"),
        (check("beta_binomial_variance", ...), "unattempted"),
    ]:
        _, metadata = result._repr_mimebundle_()
        assert metadata == {"simcourse": {"name": result.name, "outcome": outcome}}


def test_full_is_true_or_false():
    with pytest.raises(TypeError, match="full must be True or False"):
        check("first_try", normal, full="no")


def never_equal(size, rng):
    while rng.normal() != 2:
        pass


def deaf(*arguments):
    while True:
        try:
            print("again")
        except Exception:
            continue


def one_line(size, rng):
    while True: pass  # noqa: E701  # fmt: skip


def all_at_once(size, rng):
    while (x := rng.normal(10, 2, size)).min() < 9:
        pass
    return x


@pytest.fixture
def hurried(monkeypatch):
    """Make each reading of the clock a second later than the one before."""
    monkeypatch.setattr(limits, "clock", itertools.count().__next__)


@needs_tracing
@pytest.mark.usefixtures("hurried")
@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("first_try", never_equal),
        ("first_try", one_line),
        ("first_try", all_at_once),
        ("insurer_tail", deaf),
        ("definiteness", deaf),
    ],
)
def test_a_loop_that_never_ends_is_stopped(name, answer):
    result = check(name, answer)
    assert result.outcome is Outcome.TOO_SLOW
    assert "a loop in it cannot end" in str(result)
    assert f"in {answer.__name__}:" in str(result)
    assert len(str(result).splitlines()) < 20
    assert sys.gettrace() is None


@needs_tracing
def test_a_loop_that_sleeps_is_stopped_though_it_costs_no_processor_time(monkeypatch):
    monkeypatch.setattr(limits, "clock", lambda: 0.0)
    monkeypatch.setattr(calling, "LIMIT", 0.02)

    def asleep(size, rng):
        while True:
            time.sleep(0.01)

    assert check("first_try", asleep).outcome is Outcome.TOO_SLOW


@needs_tracing
def test_time_that_runs_out_in_a_finaliser_still_stops_the_loop(monkeypatch):
    library = {"time": time}
    code = "class Slow:\n    def __del__(self):\n        time.sleep(0.03)\n        (lambda: 0)()"
    exec(compile(code, "<frozen library>", "exec"), library)
    now = [0.0]
    monkeypatch.setattr(limits, "clock", lambda: now[0])

    def answer(size, rng):
        for _ in range(100):
            [library["Slow"](), now.__setitem__(0, calling.LIMIT + 1)]
        return rng.normal(10, 2, size)

    assert check("first_try", answer).outcome is Outcome.TOO_SLOW


@needs_tracing
@pytest.mark.skipif(sys.version_info < (3, 12), reason="earlier debuggers use sys.settrace")
def test_a_wait_at_a_breakpoint_is_not_counted(monkeypatch):
    monkeypatch.setattr(limits, "clock", lambda: 0.0)
    monkeypatch.setattr(calling, "LIMIT", 0.02)

    def held(size, rng):
        time.sleep(0.1)
        raise NotImplementedError

    assert check("first_try", held).outcome is Outcome.TOO_SLOW
    sys.monitoring.use_tool_id(sys.monitoring.DEBUGGER_ID, "a debugger")
    try:
        assert not check("first_try", held).attempted
        monkeypatch.setattr(limits, "clock", itertools.count().__next__)
        assert check("first_try", one_line).outcome is Outcome.TOO_SLOW
    finally:
        sys.monitoring.free_tool_id(sys.monitoring.DEBUGGER_ID)


ON_THE_REAL_CLOCK = """
import time
from helpers import check
from simcourse.checking.running import calling

def busy(size, rng):
    start = time.thread_time()
    while time.thread_time() == start:
        pass
    return rng.normal(10, 2, size)

calling.PATIENCE = 0
print(check("first_try", busy).provisional)
"""


def test_outside_these_tests_the_clock_runs():
    printed = subprocess.check_output([sys.executable, "-c", ON_THE_REAL_CLOCK], cwd=ROOT)
    assert printed.split() == [b"True"]


IN_A_NOTEBOOK = """
import itertools
from helpers import check
from simcourse.checking.running import limits

limits.clock = itertools.count().__next__
check("first_try", lambda size, rng: rng.normal(10, 2, size))
"""


@pytest.mark.slow
def test_in_a_notebook_the_sign_of_life_goes_and_the_outcome_is_stored():
    book = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(IN_A_NOTEBOOK)])
    NotebookClient(book, resources={"metadata": {"path": ROOT}}).execute()
    sign, verdict = book.cells[0].outputs
    assert sign.data == {"text/html": ""}
    assert verdict.metadata["simcourse"] == {"name": "first_try", "outcome": "provisional"}
