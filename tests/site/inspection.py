"""Look for faults in built pages."""

import re
from html import unescape
from urllib.parse import parse_qs, unquote, urljoin, urlsplit

from tests.course_files import cells

VIEWS = {"light": ("light", 1280), "dark": ("dark", 1280), "phone": ("light", 360)}
SETTLED = """async () => {
  for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
  document.getAnimations().forEach((animation) => animation.finish());
}"""


def accessibility_faults(page, look=lambda view: None):
    """Return axe-core's serious and critical findings in each view, with the hints open."""
    from axe_playwright_python.sync_playwright import Axe

    page.locator("details").evaluate_all("all => all.forEach((hint) => (hint.open = true))")
    faults = []
    for view, (scheme, width) in VIEWS.items():
        page.emulate_media(color_scheme=scheme)
        page.set_viewport_size({"width": width, "height": 720})
        page.wait_for_function(
            "theme => document.documentElement.dataset.theme === theme", arg=scheme
        )
        page.evaluate(SETTLED)
        look(view)
        options = {"resultTypes": ["violations"], "preload": False}
        for found in Axe().run(page, options=options).response["violations"]:
            if found["impact"] in ("serious", "critical"):
                faults.append((view, found["id"], [node["html"][:200] for node in found["nodes"]]))
        if page.evaluate("document.documentElement.scrollWidth") > width:
            faults.append((view, "wider than the screen", []))
    return faults


def formulas_cut_off(page, width=390):
    """Return the start of each formula that passes the edge of its column, with all folds open."""
    page.locator("details").evaluate_all("all => all.forEach((fold) => (fold.open = true))")
    page.set_viewport_size({"width": width, "height": 720})
    page.evaluate(SETTLED)
    return page.locator("article mjx-math").evaluate_all("""all =>
      all.flatMap((formula) => {
        const column = formula.closest(".math").getBoundingClientRect().width;
        const over = Math.round(formula.getBoundingClientRect().width - column);
        const [{ math }] = MathJax.startup.document.getMathItemsWithin(formula.closest(".math"));
        return over > 0 ? [`${over} px: ${math.trim().slice(0, 60)}`] : [];
      })""")


def _links(site):
    """Yield each link in a page or in a notebook's text, and the file that holds it."""
    for path in site.rglob("*.html"):
        if not path.is_relative_to(site / "lite") and not path.is_relative_to(site / "_static"):
            text = path.read_text("utf-8")
            yield from ((path, unescape(to)) for to in re.findall(r' (?:href|src)="([^"]*)"', text))
    for path in (site / "lite/files").rglob("*.ipynb"):
        text = "\n".join(cell.source for cell in cells(path, "markdown"))
        yield from ((path, to) for to in re.findall(r"\]\(([^)\s]+(?:ipynb|md)[^)\s]*)\)", text))


def broken_links(site):
    broken, root = [], "http://host/sub/"
    for path, link in _links(site):
        if re.match(r"(data|https?):", link):
            continue
        address = urljoin(root + path.relative_to(site).as_posix(), link)
        parts = urlsplit(address.removeprefix(root))
        target = site / unquote(parts.path)
        notebooks = [site / "lite/files" / name for name in parse_qs(parts.query).get("path", [])]
        linked = parse_qs(parts.query).get("cell", [])
        if (
            not address.startswith(root)
            or not all(file.is_file() for file in [target, *notebooks])
            or any(f'"id": "{cell}"' not in notebooks[0].read_text("utf-8") for cell in linked)
            or (
                parts.fragment
                and target.suffix == ".html"
                and f'id="{unquote(parts.fragment)}"' not in target.read_text("utf-8")
            )
        ):
            broken.append((path.name, link))
    return broken
