"""The command `simcourse`."""

import argparse
import io
import os
import re
import sys
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path

from simcourse.copies.restoring import restore
from simcourse.copies.updating import survey, update
from simcourse.files import Refusal, full_path, notebooks_in, write_new
from simcourse.paths import NOTEBOOKS

from .homework import add_commands, run_mark, run_sheet

_PROJECT = "simulating-statistical-models"


def _port(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"must be a number from 1 to 65535, not {text!r}")
    return int(text)


def _usual_dir() -> Path:
    return Path(os.environ.get("SIMCOURSE_DIR", "my-course"))


def _course() -> dict[str, bytes]:
    found = notebooks_in(NOTEBOOKS, solutions=True)
    return {name: path.read_bytes() for name, path in found.items()}


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="simcourse", description="Simulating Statistical Models. Your work is never lost."
    )
    commands = parser.add_subparsers(dest="command", required=True)
    start = commands.add_parser("open", help="copy the notebooks into DIR and open JupyterLab")
    renew = commands.add_parser("update", help="bring the copies in DIR up to date, answers kept")
    bring = commands.add_parser("restore", help="bring a backup into DIR, and replace no work")
    bring.add_argument("backup", metavar="BACKUP", type=full_path, help="a zip, or one notebook")
    for command in start, renew, bring:
        command.add_argument("dir", metavar="DIR", type=Path, nargs="?", help="or %(default)s")
        command.set_defaults(dir=_usual_dir())
    start.add_argument("--port", type=_port, help="if it is busy, the next free one is used")
    start.add_argument("--no-browser", action="store_true", help="only print the address")
    export = commands.add_parser("export", help="write the course into DIR as HTML pages")
    site = commands.add_parser("site", help="build the web edition in DIR")
    for command in export, site:
        command.add_argument("dir", metavar="DIR", type=Path)
        command.add_argument("--solutions", action="store_true", help="include the solutions")
        command.add_argument(
            "--source", metavar="FOLDER", type=full_path, help="your own notebooks"
        )
    site.add_argument(
        "--pyodide",
        metavar="FOLDER",
        type=full_path,
        help="bundle this Pyodide, to need no other host",
    )
    add_commands(commands)
    return parser


def _require_site_tools() -> None:
    for wanted in metadata.requires(_PROJECT) or []:
        name = re.split(r"[^\w.-]", wanted)[0]
        if re.search("extra == .site.", wanted) and not any(metadata.distributions(name=name)):
            raise Refusal(
                f"Building the site needs {name}, which comes with the extra `site`. Run\n"
                f'  "{sys.executable}" -m pip install "{_PROJECT}[site]"'
            )


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a folder's name may not be printable
    args = _parser().parse_args(argv)
    folder = full_path(args.dir) if "dir" in args else Path()
    try:
        # Each command imports only its own part of Jupyter, which is slow to load.
        if args.command == "open":
            from .opening import launch

            course = _course()
            write_new(folder, course, list_kept=False)
            usual = args.dir == _usual_dir()
            survey(folder, course, command="update" if usual else f'update "{folder}"')
            launch(folder, port=args.port, browser=not args.no_browser)
        elif args.command == "update":
            update(folder, _course())
        elif args.command == "restore":
            restore(args.backup, folder, _course())
        elif args.command == "sheet":
            run_sheet(args)
        elif args.command == "mark":
            run_mark(args)
        elif args.command == "site":
            _require_site_tools()
            from simcourse.site.building import build

            build(folder, source=args.source, solutions=args.solutions, pyodide=args.pyodide)
            print(f"The site is in {folder}. To try it, run this and open http://localhost:8000/")
            print(f'  python -m http.server --bind 127.0.0.1 --directory "{folder}"')
        else:
            from simcourse.pages.handouts import pages

            source = args.source or NOTEBOOKS
            if args.solutions and not (source / "solutions").is_dir():
                raise Refusal(f"{source} has no solutions folder. Leave out --solutions.")
            write_new(folder, pages(notebooks_in(source, solutions=args.solutions)))
    except BrokenPipeError:  # whoever read the output, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (Refusal, OSError) as refusal:
        print(f"simcourse: {refusal}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("\nsimcourse: Interrupted. Nothing is lost: run it again.", file=sys.stderr)
        return 130
    return 0
