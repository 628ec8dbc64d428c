"""What a verdict can come to."""

from enum import StrEnum


class Outcome(StrEnum):
    """The values are stored in notebooks and in students' records, so they never change."""

    PASSED = "passed"
    PROVISIONAL = "provisional"
    WRONG = "wrong"
    UNATTEMPTED = "unattempted"
    TOO_SLOW = "too_slow"


PASSES = Outcome.PASSED, Outcome.PROVISIONAL
