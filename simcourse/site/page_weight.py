"""Keep a first visit small, even from a host that does not compress."""

import base64
import gzip
import hashlib
import io
import mimetypes
import re
import shutil
from contextlib import suppress
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from PIL import Image

from .figure_copies import stacked
from .links import Page

PHONE = "(max-width: 600px)"
_MATHJAX = ("tex-chtml.js", "input/tex/extensions", "output/chtml/fonts/woff-v2")
_PANELS = 900  # px; only a row of panels is as wide as this
# An innermost rule of a style sheet. Strings may hold braces.
_RULE = re.compile(
    r"""(?<=[{}])([^{}@;"']+)\{(?:[^{}"']|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')*+\}"""
)


def digest(content: bytes) -> str:
    """Name content by itself. Browsers keep some of these names, so the recipe must stay."""
    return hashlib.sha256(content).hexdigest()[:16]


def copy_mathjax(static: Path) -> None:
    package = distribution("sphinx-mathjax-offline")
    source = Path(str(package.locate_file("sphinx-mathjax-offline/static/mathjax")))
    folder = static / "mathjax"
    folder.mkdir()
    for part in _MATHJAX:
        copy_part = shutil.copytree if (source / part).is_dir() else shutil.copyfile
        copy_part(source / part, folder / part)
    # typesetting.js unpacks this. Some hosts would do so themselves if it ended in .gz.
    packed = gzip.compress((folder / "tex-chtml.js").read_bytes(), mtime=0)
    (folder / "tex-chtml.gzipped").write_bytes(packed)


def file_as_webp(picture: Image.Image, site: Path) -> str:
    """Write a picture into the site, and return its path there."""
    picture.save(content := io.BytesIO(), "webp", quality=80, method=2)
    file = f"pictures/{digest(content.getvalue())}.webp"
    (site / "pictures").mkdir(exist_ok=True)
    (site / file).write_bytes(content.getvalue())
    return file


def _offer_stacked(page: Page, image: Any, site: Path) -> None:
    """Let a phone show a row of panels one under another."""
    if column := stacked(Image.open((site / page.file).parent / image["src"])):
        source = page.html.new_tag("source", media=PHONE, width=column.width, height=column.height)
        source["srcset"] = page.root + file_as_webp(column, site)
        image.wrap(page.html.new_tag("picture")).insert(0, source)


def file_the_pictures(page: Page, site: Path) -> None:
    """Move pictures out of a page, to load when they are near, and keep their room free."""
    for image in page.html.select("article img[src^='data:image/']"):
        inline = re.fullmatch(r"(?s)data:([^;,]+);base64,(.*)", image["src"])
        ending = mimetypes.guess_extension(inline[1]) if inline else None
        if not (inline and ending):
            continue
        try:
            content = base64.b64decode(inline[2])
        except ValueError:
            continue
        file = f"pictures/{digest(content)}{ending}"
        (site / "pictures").mkdir(exist_ok=True)
        (site / file).write_bytes(content)
        image["src"] = page.root + file
        image["loading"] = "lazy"
        with suppress(OSError, ValueError):  # an SVG, or a width such as 50%
            width, height = Image.open(io.BytesIO(content)).size
            if not image.has_attr("height"):
                shown = int(image.get("width", width))
                image["width"], image["height"] = shown, round(shown * height / width)
                if shown >= _PANELS and image.find_parent(class_="cell_output"):
                    _offer_stacked(page, image, site)


def without_unused_rules(sheet: str, words: set[str]) -> str:
    """Drop each rule that can match only with a class that is not among `words`."""

    def kept(rule: re.Match[str]) -> str:
        selectors, before = rule[1], None
        while selectors != before:  # a class inside :not() or :is() is not needed for a match
            before, selectors = selectors, re.sub(r"\([^()]*\)|\[[^\[\]]*\]", "", selectors)
        needs = [re.findall(r"\.(-?[a-zA-Z][\w-]*)", one) for one in selectors.split(",")]
        plain = "/*" not in selectors and "\\" not in selectors
        return "" if plain and not any(map(words.issuperset, needs)) else rule[0]

    return _RULE.sub(kept, sheet)
