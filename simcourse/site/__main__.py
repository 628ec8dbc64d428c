"""Build the web edition: one static folder, with pages to read and lectures to run."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path

from simcourse.commands.files import Refusal

from . import runtime
from .building import build


def _path(text: str) -> Path:
    return Path(text).expanduser().absolute()


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    parser = argparse.ArgumentParser(prog="python course.py site", description=__doc__)
    parser.add_argument(
        "dir", metavar="DIR", type=_path, help="a new or empty folder, or an earlier site"
    )
    parser.add_argument("--solutions", action="store_true", help="include the solutions")
    parser.add_argument(
        "--pyodide",
        metavar="FOLDER",
        type=_path,
        help=f"bundle this copy of Pyodide {runtime.VERSION}, to need no other host",
    )
    args = parser.parse_args(argv)
    try:
        build(args.dir, source=None, solutions=args.solutions, pyodide=args.pyodide)
    except (Refusal, OSError) as error:
        print(f"The site was not built. {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("Interrupted. Run this again to finish the site.", file=sys.stderr)
        return 130
    print(f"The site is in {args.dir}. To try it, run this and open http://localhost:8000/")
    print(f'  python -m http.server --bind 127.0.0.1 --directory "{args.dir}"')
    return 0


if __name__ == "__main__":
    sys.exit(main())
