"""Lab D: fitting a model, with an error."""

from simcourse.checking import Lecture

from . import exercises, kinds

LECTURE = Lecture(
    number="D",
    exercises=exercises.EXERCISES,
    kinds=kinds.KINDS,
    titles={
        "Unseen anglers": ["unreported_anglers"],
        "One step by hand": ["one_em_step"],
        "Two kinds of patient": ["two_kinds_of_patient"],
        "The error of a quiet week": ["quiet_week_error"],
        "A bootstrap with no computer": ["four_patients_bootstrap"],
        "The same patients, year after year": ["followed_patients_error"],
    },
)
