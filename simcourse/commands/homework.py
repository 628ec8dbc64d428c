"""The arguments of `simcourse sheet` and `simcourse mark`."""

import argparse
from datetime import datetime
from typing import Any

from simcourse.files import Refusal, full_path


def _count(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 100_000):
        raise argparse.ArgumentTypeError(f"must be a whole number from 1 to 100000, not {text!r}")
    return int(text)


def _time(text: str) -> str:
    """A date alone means the end of that day."""
    if not text:
        return text
    try:
        time = datetime.fromisoformat(text if ":" in text else f"{text} 23:59")
    except ValueError:
        raise argparse.ArgumentTypeError(f"must be like '2026-10-01 17:00', not {text!r}") from None
    return time.replace(tzinfo=None).isoformat()


def _add_sheet(commands: Any) -> None:
    add = commands.add_parser("sheet", help="write a homework, or print it as a quiz").add_argument
    add("sheet", metavar="SHEET.ipynb", nargs="?")
    add(
        "names",
        metavar="KIND[:POINTS]",
        nargs="*",
        help="for each problem a kind, or a file QUESTION.md; points such as 3, or 1+2 by part",
    )
    add(
        "--list",
        action="store_true",
        help="show all kinds, or those of a lecture, lab or name",
    )
    add("--title", help="or the name of the file")
    add("--kinds", metavar="FILE.py", type=full_path, help="declares kinds of your own")
    add("--quiz", metavar="N", type=_count, help="print N versions, and their key")


def _add_mark(commands: Any) -> None:
    add = commands.add_parser("mark", help="mark a class's notebooks, by running them").add_argument
    add("notebook", metavar="NOTEBOOK", type=full_path, help="your sheet, or a lecture")
    add("submissions", metavar="SUBMISSIONS", type=full_path, help="a folder or a zip")
    add("out", metavar="OUT", type=full_path, help="the folder for the marks")
    add("--gradebook", metavar="FILE.csv", type=full_path, help="your export; a copy is filled in")
    add("--column", metavar="NAME", help="of the gradebook, to fill; or the assignment's own")
    add("--id-column", metavar="NAME", help="of the gradebook; or the best match")
    add("--only", metavar="EXERCISE[:POINTS]", nargs="*", help="those to mark, such as 3.2 3.4:2")
    add("--due", metavar="TIME", type=_time, help="note what Brightspace or Blackboard got later")
    add("--solutions", action="store_true", help="put the worked solutions in the feedback")
    add("--jobs", metavar="N", type=_count, help="notebooks at a time (one for each core)")
    add("--seconds", type=_count, default=60, help="for one statement or test (60)")
    add("--memory", metavar="MB", type=_count, default=2000, help="for a notebook (2000)")


def add_commands(commands: Any) -> None:
    _add_sheet(commands)
    _add_mark(commands)


def run_sheet(args: argparse.Namespace) -> None:
    from simcourse.homework import sheet_command

    if args.list:
        words = [word for word in (args.sheet, *args.names) if word and ".ipynb" not in word]
        sheet_command.list_kinds(words, args.kinds)
        return
    if not (args.sheet and (args.names or args.quiz)):
        raise Refusal("Name the sheet, and then its kinds of problem, which --list lists.")
    sheet = full_path(args.sheet)
    if args.names:
        sheet_command.write_sheet(sheet, args.names, title=args.title, own=args.kinds)
    if args.quiz:
        sheet_command.print_quiz(sheet, args.quiz)


def run_mark(args: argparse.Namespace) -> None:
    from simcourse.homework.marking import Options, mark
    from simcourse.homework.running import Limits

    mark(
        args.notebook,
        args.submissions,
        args.out,
        limits=Limits(args.seconds, args.memory * 10**6),
        options=Options(args.only, args.due, args.column, args.id_column),
        export=args.gradebook,
        jobs=args.jobs,
        solutions=args.solutions,
    )
