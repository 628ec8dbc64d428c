"""What a file's path says of whose it is, and of when it came, on each learning platform."""

import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from itertools import takewhile
from pathlib import PurePosixPath

NOTEBOOK = re.compile(r"(?i)\.ipynb( ?\(\d+\))?(\.json|\.txt)?$|\.json$")
# The user's number, or their anonymous one, and then the file's number and name.
_CANVAS = re.compile(
    r"(?:^|/)(?P<own>(?:(?!LATE_|anon_)(?P<name>[^_/\d][^_/]*)_|_)?(?P<late>LATE_)?"
    r"(?P<user>\d+|anon_[^_/]+)_(?:(?P<file>\d+)_[^/]+|(?:text|link)\.html))$"
)
_MOODLE = re.compile(r"(?:^|/)(?P<own>(?P<name>[^/]+?)_(?P<user>\d+)_assignsubmission_.*)")
_BRIGHTSPACE = re.compile(
    r"(?:^|/)(?P<own>(?P<user>\d+)-\d+ ?- (?P<name>[^/]+?) ?- (?P<time>[^/]*?\d{4}[^/]*?)(/| - ).*)"
)
_BLACKBOARD = re.compile(
    r"(?:^|/)(?P<own>(?P<start>[^/]*_[^/]+)_attempt_(?P<time>\d{4}-[\d-]*\d)(?P<rest>[^/]*))"
)


@dataclass(frozen=True)
class Owner:
    name: str  # "" if the path does not say
    aliases: tuple[str, ...]  # what a gradebook may call them, the surest first
    platform: str = ""  # "" for a path that the student or the instructor chose
    account: str = ""  # one for each user of the platform
    path: str = ""  # as the platform wrote it
    late: bool = False
    time: datetime | None = None
    is_a_guess: bool = False


NOBODY = Owner("", ())


def is_receipt(file: str) -> bool:
    found = _BLACKBOARD.search(file)
    return bool(found and found["rest"] == ".txt")


def _canvas(file: str) -> Owner | None:
    if not (found := _CANVAS.search(file)):
        return None
    user = found["user"]
    if len(user) < 3 and len(found["file"] or "") > 5:  # as in lab_2_20481234_roe
        return None
    aliases = user, found["name"] or ""
    return Owner(user, aliases, "Canvas", user, found["own"], late=bool(found["late"]))


def _time(text: str, form: str) -> datetime | None:
    with suppress(ValueError):
        return datetime.strptime(text, form)
    return None


def _named(files: list[str], pattern: re.Pattern[str], platform: str) -> dict[str, Owner]:
    """Return the owners on a platform that gives a full name, and a number for namesakes."""
    matches = {file: found for file in files if (found := pattern.search(file))}
    users = defaultdict(set)
    for found in matches.values():
        users[found["name"]].add(found["user"])
    known = {}
    for file, found in matches.items():
        name, user = found["name"], found["user"]
        shown = f"{name} {user}" if len(users[name]) > 1 or name == "Participant" else name
        # Brightspace writes 9:05 as 905.
        typed = found.groupdict().get("time", "")
        time = _time(
            re.sub(r" (\d\d?)\D?(\d\d) (?=[AP]M)", r" \1:\2 ", typed), "%b %d, %Y %I:%M %p"
        )
        aliases = f"Participant {user}", name
        known[file] = Owner(shown, aliases, platform, user, found["own"], time=time)
    return known


def _blackboard(files: list[str], receipts: str, title: str) -> dict[str, Owner]:
    """A title and a user name may both hold underscores, which a receipt tells apart."""
    matches = {file: found for file in files if (found := _BLACKBOARD.search(file))}
    users = re.findall(r"(?m)^\W*Name:.*\((.+)\)\s*$", receipts)
    words = [found["start"].split("_")[:-1] for found in matches.values()]
    common = list(takewhile(lambda each: len(set(each)) == 1, zip(*words, strict=False)))
    known = {}
    for file, found in matches.items():
        start = found["start"]
        sure = [user for user in users if start.endswith(f"_{user}")]
        sure += [start.removeprefix(f"{title}_")] if start.startswith(f"{title}_") else []
        name = max(sure, key=len) if sure else start.split("_", len(common))[-1]
        aliases = name, *(start.split("_", k)[-1] for k in range(1, len(common)))
        time = _time(found["time"], "%Y-%m-%d-%H-%M-%S")
        guess = not sure and len(common) > 1
        known[file] = Owner(name, aliases, "Blackboard", name, found["own"], False, time, guess)
    return known


def _by_folder_or_name(files: list[str], usual_name: str) -> dict[str, Owner]:
    paths = {file: PurePosixPath(file) for file in files}
    folders = [path.parent.parts for file, path in paths.items() if NOTEBOOK.search(file)]
    depths = range(max(map(len, folders), default=0))
    spread = [len({each[depth : depth + 1] for each in folders}) for depth in depths]
    # Where each student has a folder, it is at the depth that tells most of them apart.
    depth = spread.index(max(spread)) if max(spread, default=0) > max(1, len(folders) / 2) else None
    known = {}
    for file, path in paths.items():
        name = NOTEBOOK.sub("", path.name) if NOTEBOOK.search(file) else path.stem
        if depth is not None and depth < len(path.parent.parts):
            name = path.parts[depth]
        elif re.fullmatch(rf"{re.escape(usual_name)}( ?\(.*\)|-Copy\d+)?", name):
            name = next((each for each in path.parent.parts[::-1] if each != usual_name), "")
        known[file] = Owner(name, (name, *re.findall(r"\d{5,}", name)))
    return known


def owners(files: list[str], usual_name: str, title: str = "", receipts: str = "") -> list[Owner]:
    """Return whose each file is. One that has the `usual_name` and no folder has no name."""
    known = {file: owner for file in files if (owner := _canvas(file))}
    known |= _named(files, _BRIGHTSPACE, "Brightspace")
    known |= _named(files, _MOODLE, "Moodle")
    known |= _blackboard(files, receipts, title)
    known |= _by_folder_or_name([file for file in files if file not in known], usual_name)
    return [known[file] for file in files]
