"""Plant plausible faults in a copy of the project, one at a time, and see that the tests fail."""

import argparse
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[1]

# For each part of the tests, the faults that it must catch: (file, right, wrong).
FAULTS = {
    "tests/mathematics/test_linalg.py": [
        ("helpers/linalg.py", "return columns.T", "return columns"),
        ("helpers/linalg.py", "done[:, :_BLOCK].T @ done", "0 * done[:, :_BLOCK].T @ done"),
        ("helpers/linalg.py", "vectors * np.sqrt(values)", "vectors * values"),
        ("helpers/linalg.py", "else _fix_signs(eigen_root)", "else eigen_root"),
        ("helpers/linalg.py", "table * np.outer(sd, sd)", "table * sd**2"),
        ("simcourse/inputs/symmetric.py", "gap <= round_off(eps) * scale", "gap <= round_off(eps)"),
    ],
    "tests/inputs/test_labels.py": [
        ("simcourse/inputs/labels.py", "return [places[label] for label in wanted]", "return []"),
    ],
    "tests/mathematics/test_mixture_law.py": [
        ("helpers/_mixture_law.py", "variances + (means - self._w @ means) ** 2", "variances"),
        ("helpers/_mixture_numerics.py", "np.minimum(8 * eps, 1e-6 * whole)", "0"),
    ],
    "tests/commands/test_update.py": [
        ("simcourse/copies/merging.py", "place.append(_extra(cell, taken))", "pass"),
        ("simcourse/copies/definitions.py", "stale or wanted.is_function", "stale"),
        ("simcourse/copies/editions.py", "[_shape(tree), *comments]", "[_shape(tree)]"),
        (
            "simcourse/copies/updating.py",
            "create_if_absent(backup, content)",
            "create_if_absent(backup, content[:-9])",
        ),
    ],
    "tests/mathematics/test_mvn.py": [
        ("helpers/mvn.py", "ascontiguousarray(root.T)", "ascontiguousarray(root)"),
        ("helpers/mvn.py", "np.sqrt(cov[k, k]) * z", "cov[k, k] * z"),
        ("helpers/mvn.py", "np.sqrt(size - 1)", "np.sqrt(size)"),
        ("helpers/mvn.py", "(q * np.sign(np.diag(r)))", "q"),
        ("helpers/mvn.py", "x[burn_in:]", "x[: sweeps - burn_in]"),
        ("helpers/mvn.py", "- np.log(np.diag(root)).sum()", "- np.log(np.diag(root)).sum() / 2"),
    ],
    "tests/mathematics/test_hierarchical.py": [
        ("helpers/hierarchical.py", "(n_parameters) / rate", "(n_parameters) * rate"),
        ("helpers/hierarchical.py", "np.sqrt(alpha) * sigma", "alpha * sigma"),
        ("helpers/hierarchical.py", "1 if shared else size", "size"),
    ],
    "tests/mathematics/test_mixtures.py": [
        ("helpers/mixtures.py", "u = rng.random(len(x))", "u = np.sort(rng.random(len(x)))"),
        ("helpers/mixtures.py", ">= p_zero", "< p_zero"),
        ("helpers/mixtures.py", "(r, (1 - p) / p, size)", "(r, p / (1 - p + 1e-300), size)"),
    ],
    "tests/mathematics/test_sums.py": [
        ("helpers/sums.py", "geometric(p, shape) - 1", "geometric(p, shape)"),
        ("helpers/sums.py", "min(step, terms - done)", "step"),
        ("helpers/sums.py", "np.sqrt(v / df)", "np.sqrt(v / (df + 1))"),
        ("helpers/sums.py", "standard_gamma(alpha + 1, shape)", "standard_gamma(alpha, shape)"),
    ],
    "tests/plots": [
        (
            "simcourse/plots/marks.py",
            "curve(points[:, 0], points[:, 1]",
            "curve(points[:, 1], points[:, 0]",
        ),
        (
            "simcourse/plots/marks.py",
            "special.chdtri(rank, 1 - np.array(CONTOURS))",
            "np.array([1, 4])",
        ),
        ("simcourse/plots/charts.py", "mean, np.sqrt(variance)", "mean, variance"),
        ("simcourse/plots/charts.py", "r[0, 1] * sd[1] / sd[0]", "r[0, 1] * sd[0] / sd[1]"),
        ("simcourse/plots/charts.py", "chart.points[:, j], [j, i]", "chart.points[:, j], [i, j]"),
        ("simcourse/plots/histograms.py", "(total or max(len(x), 1))", "max(counts.sum(), 1)"),
        ("simcourse/plots/estimates.py", "places = first - 0.5", "places = first"),
        ("simcourse/plots/clouds.py", "ellipse = CIRCLE @ root.T", "ellipse = CIRCLE @ root"),
        ("simcourse/inputs/laws.py", "(1 - self.p_zero) * self.scipy.pdf(x)", "self.scipy.pdf(x)"),
    ],
    "tests/explorers/test_lessons.py": [
        ("helpers/explorers/_sums.py", "np.sqrt(w**2 @ variances)", "np.sqrt(w @ variances)"),
        ("helpers/explorers/_mixtures.py", "r / (r + mean)", "mean / (r + mean)"),
        ("helpers/explorers/_mvn.py", "chain[(moves + 1) // 2, 0]", "chain[moves // 2, 0]"),
        ("simcourse/widgets/journeys.py", "so_far = so_far | dict(", "so_far = dict("),
    ],
    "tests/checking/test_verdicts.py -k 'unknown or slip or structure or joint'": [
        ("simcourse/checking/samplers/independence.py", " or _linked_lag(np.abs(centred))", ""),
        ("simcourse/checking/samplers/independence.py", "np.arange(1, 3 * n", "np.arange(2, 3 * n"),
        ("simcourse/checking/samplers/fit.py", "full]) < 10 * LEVEL", "full]) < 0"),
        (
            "simcourse/checking/samplers/departures.py",
            "The centre is too {height[centre]}",
            "The centre is too {height[-centre]}",
        ),
        (
            "simcourse/checking/samplers/departures.py",
            "if entangled(x, target) else",
            "if False else",
        ),
        (
            "simcourse/checking/samplers/judge.py",
            "self.mixture and in_blocks(evidence.sequence)",
            "True",
        ),
        (
            "simcourse/checking/samplers/judge.py",
            '"") and calls_differ(evidence.batches)',
            '"") and False',
        ),
    ],
    "tests/checking/test_matrix_exercises.py": [
        ("simcourse/checking/matrices.py", "gap <= tolerance *", "gap <= 0.1 *"),
    ],
    "tests/checking/test_diagnoses.py -k overwriting": [
        ("simcourse/checking/matrices.py", "np.copy(argument) for", "argument for"),
    ],
    "tests/checking/test_estimates.py": [
        ("simcourse/checking/estimates/runs.py", "_SLACK = 1.1", "_SLACK = 2.1"),
        (
            "simcourse/checking/estimates/diagnosis.py",
            "N_FOR_ROOT_N: claimed * root_n",
            "N_FOR_ROOT_N: claimed",
        ),
    ],
    "tests/inputs/test_tables.py": [
        ("simcourse/inputs/tables/columns.py", "if marks != {mark}:", "if False:"),
        (
            "simcourse/inputs/tables/layout.py",
            "line = self.start + reader.line_num\n",
            "line = self.start + reader.line_num + 1\n",
        ),
    ],
    "tests/checking/test_clock.py -m 'not slow'": [
        ("simcourse/checking/verdicts.py", "result.passed and answer.shortened", "False"),
        ("simcourse/checking/running/calling.py", "if self.full:", "if False:"),
        ("simcourse/checking/running/simulation.py", "if self.answer.shortened:", "if False:"),
    ],
    "tests/practice/test_record.py": [
        ("simcourse/checking/verdicts.py", "if not result.attempted:", "if False:"),
    ],
    "tests/checking/test_mystery.py": [
        (
            "simcourse/checking/samplers/mystery.py",
            '(1, "many"), (-1, "few")',
            '(1, "few"), (-1, "many")',
        )
    ],
    "tests/checking/test_pencil.py": [
        ("simcourse/checking/comparisons.py", "wrong and len(given) == len(parts):", "wrong:"),
    ],
}


def tests_fail(copy: Path, selection: str) -> bool:
    command = [sys.executable, "-B", "-m", "pytest", "-xq", *shlex.split(selection)]
    run = subprocess.run(command, cwd=copy, capture_output=True, text=True)
    if run.returncode not in (0, 1):
        sys.exit(f"pytest could not run {selection}:\n{run.stdout}")
    return run.returncode == 1


def main() -> None:
    parser = argparse.ArgumentParser(prog="python course.py faults", description=__doc__)
    parser.add_argument(
        "word", nargs="?", default="", help="only the tests with this in their name"
    )
    word, missed, planted = parser.parse_args().word, 0, 0
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "course"
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__", "my-course"))
        for selection in (name for name in FAULTS if word in name):
            if tests_fail(copy, selection):
                sys.exit(f"{selection} fails with no fault planted. Mend that first.")
            for name, right, wrong in FAULTS[selection]:
                source = (path := copy / name).read_text("utf-8")
                if source.count(right) != 1:
                    sys.exit(f"{name} must hold {right!r} exactly once. Update FAULTS.")
                path.write_text(source.replace(right, wrong), "utf-8")
                caught = tests_fail(copy, selection)
                path.write_text(source, "utf-8")
                print("caught" if caught else "MISSED", f"{name}: {right} -> {wrong}", flush=True)
                planted, missed = planted + 1, missed + (not caught)
    print(f"{planted - missed} of {planted} faults caught")
    sys.exit(missed > 0 or planted == 0)


if __name__ == "__main__":
    main()
