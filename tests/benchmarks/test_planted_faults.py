"""`python course.py faults` is too slow for every run, but its list must not go stale."""

from benchmarks.planted_faults import FAULTS
from tests.course_files import ROOT


def test_each_fault_has_one_place_to_go():
    stale = [
        (name, right)
        for faults in FAULTS.values()
        for name, right, _ in faults
        if (ROOT / name).read_text("utf-8").count(right) != 1
    ]
    assert stale == []
