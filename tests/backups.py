"""Backups as other programs pack and damage them, for the desktop's tests and the browser's."""

import io
import json
import zipfile

MARK = "my-course/simcourse-backup.json"
RECORD = "my-record/2026-12-25-69a3c5e3.txt"


def notebook(*sources):
    cells = [{"cell_type": "raw", "metadata": {}, "source": source} for source in sources]
    return json.dumps({"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 4}).encode()


def verdict(name):
    line = {"format": 1, "name": name, "event": "passed", "time": "2026-12-25T09:49:17+00:00"}
    return f"\n{json.dumps(line)}\n".encode()


class _Pipe(io.BytesIO):
    """With no way back, the sizes go after each member, as macOS puts them."""

    def seek(self, *_):
        raise OSError


def zipped(files, compression=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(stream := _Pipe(), "w", compression) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
        archive.comment = b"packed again"
    return stream.getvalue()


def _unflagged(files, name):
    """Put these bytes for the name's `#`, without the flag that says that they are UTF-8."""
    stand_in = "#" * len(name)
    packed = zipped({path.replace("#", stand_in): content for path, content in files.items()})
    return packed.replace(stand_in.encode(), name)


# Each holds ZOE, under the name Zoë.ipynb, and one verdict.
ZOE = notebook("Zoë's")
REPACKED = {
    "macOS": _unflagged(
        {
            "my-course 2/": b"",
            "my-course 2/#.ipynb": ZOE,
            f"my-course 2/{RECORD}": verdict("coin"),
            "my-course 2/.DS_Store": b"\0",
            "my-course 2/.ipynb_checkpoints/a-checkpoint.ipynb": ZOE,
            "__MACOSX/my-course 2/._#.ipynb": b"\0",
        },
        "Zoe\N{COMBINING DIAERESIS}".encode(),
    ),
    "Windows": _unflagged(
        {
            "backup\\my-course\\#.ipynb": ZOE,
            f"backup/my-course/{RECORD}".replace("/", "\\"): verdict("coin").replace(
                b"\n", b"\r\n"
            ),
            f"backup/{MARK}": b'{"format": 1}',
            "backup\\desktop.ini": b"",
        },
        "Zoë".encode("cp437"),
    ),
    "no folder": zipped({"Zoë.ipynb": ZOE, RECORD: verdict("coin")}),
}

# None may leave a file behind. Each has the words of its refusal.
_GOOD = {"my-course/good.ipynb": notebook("good")}
_PLAIN = zipped(_GOOD | {"my-course/z.txt": b"precious"}, zipfile.ZIP_STORED)
REFUSED = {
    "empty": (b"", "is damaged"),
    "cut short": (_PLAIN[:-80], "is damaged"),
    "a changed byte": (_PLAIN.replace(b"precious", b"previous"), "is damaged"),
    "a damaged mark": (zipped(_GOOD | {MARK: b"{"}), "is damaged"),
    "later": (zipped(_GOOD | {MARK: b'{"format": 2}'}), "from a later release"),
    "upwards": (zipped(_GOOD | {"my-course/../a.txt": b""}), "leaves its folder: my-course/../a"),
    "backslashes": (zipped(_GOOD | {"..\\a.txt": b""}), "leaves its folder: ../a.txt"),
    "a drive": (zipped(_GOOD | {"C:a.txt": b""}), "leaves its folder: C:a.txt"),
}
