"""Measure how often the full test refuses a right answer, and how often it catches a wrong one."""

import argparse
import multiprocessing
import os
import re
import statistics
import sys
import time
from collections import defaultdict
from functools import cache

from helpers import check
from tests.catalogue import EXERCISES
from tests.checking.listed_answers import Wrong, right_answers, wrong_answers


@cache
def _wrongs() -> list[Wrong]:
    return list(wrong_answers())  # listed again in each process, since a lambda cannot be sent


def _false_alarms(job: tuple[str, range]) -> tuple[str, list[int], float]:
    name, seeds = job
    alarms, seconds = [], []
    for seed in seeds:
        start = time.process_time()
        if not check(name, right_answers()[name], rng=seed, full=True).passed:
            alarms.append(seed)
        seconds.append(time.process_time() - start)
    return name, alarms, statistics.median(seconds)


def _catches(job: tuple[int, range]) -> tuple[int, int, int]:
    index, seeds = job
    wrong = _wrongs()[index]
    results = [check(wrong.exercise, wrong.answer, rng=seed, full=True) for seed in seeds]
    caught = sum(not result.passed for result in results)
    return index, caught, sum(wrong.is_named_by(result.mistake) for result in results)


def _chosen(pattern: str) -> list[str]:
    """Return the exercises whose name or type of answer matches."""
    types = {
        name: type(e).__name__.removesuffix("Exercise").lower() for name, e in EXERCISES.items()
    }
    return [pair[0] for pair in types.items() if any(re.fullmatch(pattern, s) for s in pair)]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python course.py rates", description=__doc__)
    parser.add_argument(
        "exercises",
        nargs="*",
        default=[".*"],
        help="names, patterns ('bug_.*') or types: sampler, mystery, estimate, matrix, pencil",
    )
    parser.add_argument("--right", type=int, default=1000, help="seeds for each right answer")
    parser.add_argument("--wrong", type=int, default=100, help="seeds for each wrong answer")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="processes")
    args = parser.parse_args()
    if min(args.right, args.wrong, args.first) < 0 or args.jobs < 1:
        parser.error("seeds must be 0 or more, and jobs 1 or more")
    if unknown := [pattern for pattern in args.exercises if not _chosen(pattern)]:
        parser.error(f"no exercise or type of answer matches {unknown[0]!r}")
    names = _chosen("|".join(args.exercises))
    right, wrong = (range(args.first, args.first + n) for n in (args.right, args.wrong))
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # for the workers, which would fight over the cores
    wrongs, missed, by_label = _wrongs(), False, defaultdict(list)
    with multiprocessing.get_context("spawn").Pool(args.jobs) as pool:
        print(f"False alarms in {args.right} seeds, and the median time of a check")
        solved = [(name, right) for name in names if right and name in right_answers()]
        for name, alarms, seconds in pool.imap(_false_alarms, solved):
            print(f"  {name:30} {len(alarms):4} {seconds:6.2f} s {alarms or ''}", flush=True)
            missed |= len(alarms) > args.right / 1000
        print(f"Wrong answers in {args.wrong} seeds")
        jobs = [(k, wrong) for k, w in enumerate(wrongs) if wrong and w.exercise in names]
        for k, caught, named in pool.imap(_catches, jobs):
            by_label[wrongs[k].label].append((caught, named))
            if min(caught, named) < args.wrong:
                exercise, label, _, mistake = wrongs[k]
                print(f"  {exercise}, {mistake or label}: {caught}, {named}", flush=True)
            missed |= min(caught, named) < 0.99 * args.wrong
    for label, counts in by_label.items():
        caught, named = map(min, zip(*counts, strict=True))
        print(
            f"  {label}: {len(counts)} answers; the worst is caught {caught}, named rightly {named}"
        )
    sys.exit("A target is missed." if missed else 0)


if __name__ == "__main__":
    main()
