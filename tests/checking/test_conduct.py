"""Code that draws, prints, hangs or crawls leaves the notebook usable."""

import re
import sys
import time

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient

from helpers import check
from helpers.exercises import add_estimate
from simcourse.checking.running import calling, limits
from simcourse.checking.samplers import drawing
from tests.course_files import ROOT

needs_tracing = pytest.mark.skipif(bool(sys.gettrace()), reason="a debugger lifts the time limit")

SHOWY = """
import matplotlib.pyplot as plt
from IPython.display import HTML, clear_output, display
from helpers import check, plots

def showy(size, rng):
    x = rng.normal(10, 2, size)
    plt.hist(x)
    plt.show()
    plt.plot(x[:5])
    display(plots.histogram(x), HTML("<b>done</b>"))
    display({"text/plain": "raw"}, raw=True)
    clear_output()
    return x

plt.plot([1, 2])
result = check("first_try", showy)
print(result.passed, "not shown" in str(result), len(plt.gca().lines), len(plt.gca().patches))
"""
INTERRUPTED = """
import signal
check("first_try", lambda size, rng: signal.raise_signal(signal.SIGINT))
"""


@pytest.mark.slow
def test_in_a_notebook_figures_are_held_back_and_an_interrupt_is_one_line():
    cells = [nbformat.v4.new_code_cell(code) for code in (SHOWY, INTERRUPTED, "display(3)")]
    book = nbformat.v4.new_notebook(cells=cells)
    NotebookClient(book, allow_errors=True, resources={"metadata": {"path": ROOT}}).execute()
    showy, (interrupt,), (after,) = (cell.outputs for cell in book.cells)
    assert "".join(out.get("text", "") for out in showy).endswith("True True 1 0\n")
    assert [out.output_type for out in showy].count("display_data") == 1  # their own earlier plot
    assert interrupt.traceback == ["first_try: the check was interrupted, so there is no verdict."]
    assert after.data["text/plain"] == "3"


@pytest.mark.slow
def test_an_answer_may_draw_a_kernels_first_figure():
    cell = nbformat.v4.new_code_cell(SHOWY.replace("plt.plot([1, 2])", ""))
    book = nbformat.v4.new_notebook(cells=[cell])
    NotebookClient(book, resources={"metadata": {"path": ROOT}}).execute()
    assert "".join(out.get("text", "") for out in cell.outputs).endswith("True True 0 0\n")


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


def asleep(size, rng):
    while True:
        time.sleep(0.01)


def all_at_once(size, rng):
    while (x := rng.normal(10, 2, size)).min() < 9:
        pass
    return x


@needs_tracing
@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("first_try", never_equal),
        ("first_try", asleep),
        ("first_try", one_line),
        ("first_try", all_at_once),
        ("insurer_tail", deaf),
        ("definiteness", deaf),
    ],
)
def test_a_loop_that_never_ends_is_stopped(monkeypatch, name, answer):
    monkeypatch.setattr(calling, "LIMIT", 0.2)
    result = str(check(name, answer))
    assert "so check stopped it" in result
    assert f"in {answer.__name__}:" in result
    assert len(result.splitlines()) < 20
    assert sys.gettrace() is None


@needs_tracing
def test_time_that_runs_out_in_a_finaliser_still_stops_the_loop(monkeypatch):
    monkeypatch.setattr(calling, "LIMIT", 0.2)
    library = {"time": time}
    code = "class Slow:\n    def __del__(self):\n        time.sleep(0.03)\n        (lambda: 0)()"
    exec(compile(code, "<frozen library>", "exec"), library)
    now = [0.0]
    monkeypatch.setattr(limits, "clock", lambda: now[0])

    def answer(size, rng):
        for _ in range(100):
            [library["Slow"](), now.__setitem__(0, 1.0)]
        return rng.normal(10, 2, size)

    assert "so check stopped it" in str(check("first_try", answer))


@needs_tracing
@pytest.mark.skipif(sys.version_info < (3, 12), reason="earlier debuggers use sys.settrace")
def test_a_wait_at_a_breakpoint_is_not_counted(monkeypatch):
    monkeypatch.setattr(calling, "LIMIT", 0.2)

    def held(size, rng):
        time.sleep(0.5 * (size == 11))
        raise NotImplementedError

    assert "so check stopped it" in str(check("first_try", held))
    sys.monitoring.use_tool_id(sys.monitoring.DEBUGGER_ID, "a debugger")
    try:
        assert not check("first_try", held).attempted
        assert "so check stopped it" in str(check("first_try", one_line))
    finally:
        sys.monitoring.free_tool_id(sys.monitoring.DEBUGGER_ID)


@pytest.fixture
def slow(monkeypatch):
    """Give a function that makes an answer cost so many seconds a draw, on a pretended clock."""
    now = [0.0]
    for module in calling, limits:
        monkeypatch.setattr(module, "clock", lambda: now[0])

    def slowed(answer, seconds):
        def function(size, rng):
            now[0] += seconds * size
            time.sleep(0.03 * (2 < now[0] < 8))  # long enough for the watch to look in
            return answer(size, rng)

        return function, now

    return slowed


@needs_tracing
@pytest.mark.parametrize("seconds", [1e-4, 4e-3, 0.1])
def test_slow_code_gets_fewer_draws_a_sign_of_life_and_a_verdict(slow, seconds, capsys):
    answer, now = slow(lambda size, rng: rng.normal(10, 2, size), seconds)
    result = check("first_try", answer)
    assert result.passed
    assert "Faster code" in str(result)
    assert now[0] < 1.5 * drawing.PATIENCE
    assert capsys.readouterr().out.count("Still checking") == 1
    assert result._repr_mimebundle_()
    assert not check("first_try", slow(lambda size, rng: rng.normal(14, 2, size), seconds)[0])


def test_a_slow_estimate_gets_smaller_and_fewer_calls(slow):
    def share(size, rng):
        p = rng.binomial(size, 0.006783) / size
        return p, np.sqrt(p * (1 - p) / size)

    answer, now = slow(share, 1e-4)
    result = check("insurer_tail", answer)
    assert result.passed
    assert "size = 2,000. Faster code" in str(result)
    assert now[0] < 1.5 * drawing.PATIENCE


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("by", [0.5, 1, 2])
def test_a_very_slow_share_is_held_to_its_formula(slow, by, seed):
    def share(size, rng):
        p = rng.binomial(size, 0.006783) / size
        return p, by * np.sqrt(p * (1 - p) / size)

    result = check("insurer_tail", slow(share, 6e-4)[0], rng=seed)
    assert "from 5 calls" in str(result)
    assert result.passed == (by == 1)


def test_a_very_slow_mean_is_told_that_its_error_is_hardly_tested(slow, scratch_name):
    add_estimate(scratch_name, 3)
    answer, _ = slow(lambda size, rng: (rng.normal(3, size**-0.5), size**-0.5), 1e-3)
    within = re.search(r"error says, to within about (\d+)%", str(check(scratch_name, answer)))
    assert int(within[1]) > 50


def test_the_print_of_the_call_that_fails_is_the_one_shown():
    def answer(A):
        print("order", len(A))
        return np.linalg.cholesky(A)

    assert str(check("bug_eigen_root", answer)).endswith("your function printed:\norder 3")


def test_exit_ends_only_their_function():
    assert "SystemExit" in str(check("first_try", lambda size, rng: sys.exit()))
