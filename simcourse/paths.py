"""Where the course's files are, in a checkout and in an installation alike."""

from pathlib import Path

ROOT = Path(__file__).parents[1]
SUBJECT = ROOT / "helpers"
PROBLEM_BANK = ROOT / "problem_bank"
MACHINERY = ROOT / "simcourse"
PACKAGES = SUBJECT, PROBLEM_BANK, MACHINERY
FRONTEND = MACHINERY / "frontend"
# A wheel carries the notebooks inside the package, and a checkout has them beside it.
NOTEBOOKS = SUBJECT / "notebooks" if (SUBJECT / "notebooks").is_dir() else ROOT / "notebooks"
