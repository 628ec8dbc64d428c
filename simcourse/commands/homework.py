"""The arguments of `simcourse sheet` and `simcourse mark`."""

import argparse
from typing import Any

from simcourse.files import Refusal, full_path


def _count(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 100_000):
        raise argparse.ArgumentTypeError(f"must be a whole number from 1 to 100000, not {text!r}")
    return int(text)


def add_commands(commands: Any) -> None:
    sheet = commands.add_parser("sheet", help="write a homework, or print it as a quiz")
    sheet.add_argument("sheet", metavar="SHEET.ipynb", type=full_path, nargs="?")
    sheet.add_argument(
        "names", metavar="KIND", nargs="*", help="a kind of problem for each problem"
    )
    sheet.add_argument("--list", action="store_true", help="list the kinds of problem")
    sheet.add_argument("--title", help="or the name of the file")
    sheet.add_argument(
        "--kinds", metavar="FILE.py", type=full_path, help="declares kinds of your own"
    )
    sheet.add_argument("--quiz", metavar="N", type=_count, help="print N versions, and their key")
    mark = commands.add_parser("mark", help="mark a class's notebooks, by running them")
    mark.add_argument(
        "notebook", metavar="NOTEBOOK", type=full_path, help="your sheet, or a lecture"
    )
    mark.add_argument(
        "submissions", metavar="SUBMISSIONS", type=full_path, help="a folder or a zip"
    )
    mark.add_argument("out", metavar="OUT", type=full_path, help="the folder for the marks")
    mark.add_argument(
        "--gradebook", metavar="FILE.csv", type=full_path, help="add the totals to a copy"
    )
    mark.add_argument("--id-column", metavar="NAME", help="of the gradebook; or the best match")
    mark.add_argument("--seconds", type=_count, default=60, help="for one statement or test (60)")
    mark.add_argument(
        "--memory", metavar="MB", type=_count, default=2000, help="for a notebook (2000)"
    )


def run_sheet(args: argparse.Namespace) -> None:
    from simcourse.homework import sheet_command

    if args.list:
        sheet_command.list_kinds(args.kinds)
        return
    if not (args.sheet and (args.names or args.quiz)):
        raise Refusal("Name the sheet, and then its kinds of problem, which --list lists.")
    if args.names:
        sheet_command.write_sheet(args.sheet, args.names, title=args.title, own=args.kinds)
    if args.quiz:
        sheet_command.print_quiz(args.sheet, args.quiz)


def run_mark(args: argparse.Namespace) -> None:
    from simcourse.homework.marking import mark
    from simcourse.homework.running import Limits

    limits = Limits(args.seconds, args.memory * 10**6)
    mark(
        args.notebook,
        args.submissions,
        args.out,
        limits=limits,
        gradebook=args.gradebook,
        id_column=args.id_column,
    )
