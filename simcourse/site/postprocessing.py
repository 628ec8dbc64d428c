"""Change what Sphinx and its theme wrote. A change whose target is gone stops the build."""

import re
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup
from bs4.element import NavigableString

from simcourse import notebook as nb
from simcourse.files import Refusal
from simcourse.paths import FRONTEND

from . import first_page, links, page_weight, search_index
from .links import INDEX, Page

_SHEETS = "styles/pydata-sphinx-theme.css", "mystnb."  # most of whose rules no page uses
# Each shows that a block of our templates, or a file in place of the theme's, has been taken up.
_TAKEN_UP = "#simcourse-storage", "#simcourse-theme", "script[src*='scripts/fontawesome.js']"


def _found(within: Any, selector: str) -> Any:
    if not (found := within.select_one(selector)):
        raise Refusal(
            f"Sphinx wrote a page with no {selector}, which the site needs. Install the versions "
            "of Sphinx, MyST-NB and the theme that the extra `site` names as its lowest."
        )
    return found


def _parsed(path: Path) -> Any:
    return BeautifulSoup(path.read_text("utf-8"), "html.parser")


def _is_sentence(line: str) -> bool:
    columns = len(re.findall(r"\S  +(?=\S)", line)) > 1 or line.lstrip().startswith("[")
    return bool(re.search(r"[^\W\d]{2}", line)) and not columns


def _wrap_sentences(page: Any) -> None:
    for output in page.select(".cell_output .output:is(.stream, .stderr, .text_plain)"):
        printed = _found(output, "pre")
        for text in printed.find_all(string=True, recursive=False):
            lines = text.splitlines(keepends=True)
            for k, line in enumerate(lines):
                if line.endswith("\n") and _is_sentence(line):
                    lines[k] = page.new_tag("span", attrs={"class": "simcourse-sentence"})
                    lines[k].string = line
            text.replace_with(*lines)


def _disarm(page: Any) -> None:
    """Jupyter runs no script in a cell's text, so a page does not."""
    for node in page.article.find_all():
        handlers = [key for key in node.attrs if key.startswith("on")]
        if (handlers or node.name == "script") and not node.find_parent(class_="text_html"):
            node.attrs = {key: value for key, value in node.attrs.items() if key not in handlers}
            if node.name == "script":
                node.extract()


def _drop_idle_spans(page: Any) -> None:
    """Names, brackets and spaces in code have the colour of plain text, and are most of a page."""
    for code in page.select(".cell_input pre"):
        for span in code.find_all("span", class_=["n", "p", "w"]):
            span.unwrap()


def _wrap_code(page: Any) -> None:
    """Give each line a box, in which a long one wraps under its own indent."""
    for code in page.select("article .highlight > pre:not(.cell_output pre)"):
        boxes = []
        for line in code.decode_contents().splitlines():  # no token's span holds a line break
            indent = len(line) - len(line.lstrip(" "))
            style = f' style="--indent:{indent}ch"' if indent else ""
            boxes.append(f'<span class="line"{style}>{line}\n</span>')
        code.replace_with(BeautifulSoup(f"<pre>{''.join(boxes)}</pre>", "html.parser"))


def _fold_code(page: Any) -> None:
    """Fold the set-up, and the code that only draws, which goes under its figure."""
    for tag, words in ("setup", "Set-up code"), ("drawing", "Drawing code"):
        for code in page.select(f".tag_{tag} > .cell_input"):
            fold = page.new_tag("details", attrs={"class": "simcourse-code"})
            fold.append(page.new_tag("summary", string=words))
            (code.parent.select_one(".cell_output") or code).insert_after(fold)
            fold.append(code)


def _bind_stops(page: Any) -> None:
    """A line may break after any formula, and so leave its full stop to start the next."""
    for formula in page.select("article span.math"):
        after = formula.next_sibling
        if isinstance(after, NavigableString) and (stop := re.match(r"[.,;:?)]+", after)):
            formula.wrap(page.new_tag("span", attrs={"class": "simcourse-unbroken"})).append(
                stop[0]
            )
            after.replace_with(after[stop.end() :])


def _label_the_sheet(page: Any) -> None:
    """A phone shows each row of the formula sheet as a list, so a cell needs its column's name."""
    for table in page.select("#formula-sheet table"):
        for row in table.select("tbody tr"):
            for heading, cell in zip(table.select("th"), row.select("td"), strict=False):
                if heading.text.strip() and cell.text.strip() and cell is not row.td:
                    cell["data-column"] = re.split(r"[,\\]", heading.text)[0]


def _add_modules(pages: list[Page], static: Path) -> None:
    """Copy the modules to a folder named by their text, so that no cache mixes two builds."""
    files = sorted((FRONTEND / "pages/modules").glob("*.js"))
    folder = f"modules-{page_weight.digest(b''.join(file.read_bytes() for file in files))}"
    (static / folder).mkdir()
    for file in files:
        shutil.copyfile(file, static / folder / file.name)
    for page in pages:
        there, new = f"{page.root}_static/{folder}", page.html.new_tag
        for file in files:
            page.html.head.append(new("link", rel="modulepreload", href=f"{there}/{file.name}"))
        page.html.head.append(new("script", type="module", src=f"{there}/main.js"))


def _trim_styles(pages: list[Page], site: Path) -> None:
    scripts = [path for path in (site / "_static").rglob("*.js") if "mathjax" not in path.parts]
    texts = [path.read_text("utf-8") for path in [*scripts, *site.glob("problems/*")]]
    words = set(re.findall(r"[\w-]+", " ".join([*texts, *(str(page.html) for page in pages)])))
    for start in _SHEETS:
        selector = f"link[href*='_static/{start}']"
        file = _found(pages[0].html, selector)["href"].removeprefix(pages[0].root).partition("?")[0]
        sheet = page_weight.without_unused_rules((site / file).read_text("utf-8"), words).encode()
        (site / file).write_bytes(sheet)
        for page in pages:
            _found(page.html, selector)["href"] = f"{page.root}{file}?v={page_weight.digest(sheet)}"


def finish(site: Path, names: Mapping[str, str], notebooks: Mapping[str, Any]) -> None:
    """Finish the pages in `site`. `names` gives each notebook's page."""
    files = {name: f"{page}.html" for name, page in names.items()}
    pages = {
        name: Page(file, notebooks[name], _parsed(site / file)) for name, file in files.items()
    }
    for name, page in pages.items():
        for selector in "article", *_TAKEN_UP:
            _found(page.html, selector)
        for result in page.html.select(".tag_result:has(.cell_output)"):
            _found(result, "details .cell_output")
        if nb.tagged(page.notebook, "practice"):
            _found(page.html, ".simcourse-practice, .simcourse-unserved")
        for image in page.html.select(".cell_output > img[alt*='_images/']"):  # Sphinx's file name
            image.attrs |= {"alt": "The figure that this code draws", "loading": "lazy"}
        links.respell(name, pages)
        page_weight.file_the_pictures(page, site)
        _disarm(page.html)
        _wrap_sentences(page.html)
        _drop_idle_spans(page.html)
        _wrap_code(page.html)
        _fold_code(page.html)
        _bind_stops(page.html)
        _label_the_sheet(page.html)
    others = {name: page for name, page in pages.items() if names[name] != INDEX}
    for name in pages.keys() - others.keys():
        first_page.arrange(pages[name], others, site)

    search = Page("search.html", None, _parsed(site / "search.html"))
    _found(search.html, "#search-hits")
    search_index.build(pages.values(), search, site)

    page_weight.copy_mathjax(site / "_static")
    _add_modules(list(pages.values()), site / "_static")
    _trim_styles([*pages.values(), search], site)
    for page in *pages.values(), search:
        (site / page.file).write_text(str(page.html), "utf-8")
