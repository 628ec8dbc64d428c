"""The benchmark's part `web`: the reading page, the web edition and JupyterLab, in Chromium."""

import os
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, redirect_stdout
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup

from helpers import explorers
from tests.site.hosting import NO_NETWORK, Host, hosted

from .markdown import header, row

EXPLORERS = [name for name in explorers.__all__ if name != "Explorer"]
ROUNDS = 3

# Move the first slider to and fro, and time each move until its picture has loaded.
TIME_MOVES = """async (explorer, moves) => {
  const slider = explorer.querySelector(".noUi-target").noUiSlider;
  const { min, max } = slider.options.range;
  const start = Number(slider.get());
  const other = start < (min + max) / 2 ? (start + max) / 2 : (min + start) / 2;
  const times = [];
  for (let move = 0; move < moves; move++) {
    await new Promise((rested) => setTimeout(rested, 50));
    const before = performance.now();
    await new Promise((loaded, lost) => {
      explorer.addEventListener("load", loaded, { capture: true, once: true });
      setTimeout(lost, 60000, new Error("No frame came"));
      slider.set(move % 2 ? start : other);
    });
    times.push(performance.now() - before);
  }
  return times;
}"""
BYTES_FETCHED = "performance.getEntries().reduce((sum, e) => sum + (e.encodedBodySize ?? 0), 0)"

# Note the time and the bytes so far, when the player has shown a frame other than its first.
WATCH_PLAYER = f"""window.moved = new Promise((resolve) => document.addEventListener(
  "load",
  ({{ target }}) => target.closest(".simcourse-player")?.querySelector("[type=range]")?.value > 0
    && requestAnimationFrame(() => resolve([performance.now() / 1000, {BYTES_FETCHED} / 1e6])),
  true,
))"""

# As soon as there is a form and the formulas in view can be read, answer it. Note the time and the
# bytes so far, when its verdict is due to be painted.
ANSWER_AT_ONCE = f"""window.checked = (async () => {{
  const frame = () => new Promise(requestAnimationFrame);
  const unreadable = (formula) => {{
    const {{ top, bottom }} = formula.getBoundingClientRect();
    return top < innerHeight && bottom > 0 && !formula.querySelector("mjx-container");
  }};
  const find = () => document.querySelector(":target .simcourse-answer");
  while (!find() || [...document.querySelectorAll(".math")].some(unreadable)) await frame();
  find().querySelectorAll("input").forEach((box) => (box.value = "1/4"));
  find().requestSubmit();
  await frame();
  const outcome = find().querySelector("[data-outcome]").dataset.outcome;
  if (outcome === "unread") throw new Error("The answer was not judged");
  return [performance.now() / 1000, {BYTES_FETCHED} / 1e6];
}})()"""
PHONE = {"width": 390, "height": 740}
CONNECTIONS = {  # latency, bytes a second, and whether the host compresses
    "local": (0, -1, False),
    "20 Mbit/s, 40 ms, gzip": (40, 20e6 / 8, True),
    "20 Mbit/s, 40 ms, no compression": (40, 20e6 / 8, False),
}


@dataclass
class Edition:
    address: Callable[[], str]  # of the start page, with no kernel running
    bytes_sent: Callable[[Any], int]
    megabytes: list[float] = field(default_factory=list)
    first: list[float] = field(default_factory=list)
    second: list[float] = field(default_factory=list)
    frames: dict[str, float] = field(default_factory=dict)


def run_explorer(page: Any, moves: int, code: str = "") -> list[float]:
    """Run the start page's first explorer, or `code` in its place, and time each move."""
    cell = page.locator(".jp-CodeCell").nth(2)  # after the set-up cells
    editor = cell.locator(".cm-content")
    editor.click()
    if code:
        editor.fill(code)
    old = cell.locator(".simcourse-explorer").element_handles()
    page.keyboard.press("Control+Enter")
    for explorer in old:
        explorer.wait_for_element_state("hidden")
    explorer = cell.locator(".simcourse-explorer:has(img):has(.noUi-target)")
    page.wait_for_function(
        "image => image.naturalWidth", arg=explorer.locator("img").element_handle()
    )
    return list(explorer.evaluate(TIME_MOVES, moves))


def seconds_to_live_slider(page: Any, address: str) -> float:
    start = time.perf_counter()
    page.goto(address)
    page.locator(".jp-Toolbar-kernelName", has_text="Python").wait_for()
    page.locator(".jp-CodeCell .cm-content", has_text="from helpers import").first.click()
    page.keyboard.press("Control+Enter")
    run_explorer(page, moves=1)
    return time.perf_counter() - start


def visit_twice(context: Any, edition: Edition) -> None:
    context.set_default_timeout(300_000)
    context.add_init_script("performance.setResourceTimingBufferSize(1e5)")
    page = context.new_page()
    edition.first.append(seconds_to_live_slider(page, edition.address()))
    edition.megabytes.append(edition.bytes_sent(page) / 1e6)
    page.close()
    page = context.new_page()
    edition.second.append(seconds_to_live_slider(page, edition.address()))
    if not edition.frames:
        for name in EXPLORERS:
            times = run_explorer(page, moves=8, code=f"explorers.{name}()")
            edition.frames[name] = statistics.median(times[1:])


def spread(values: Sequence[float], digits: int = 1) -> str:
    low, middle, high = (f"{f(values):.{digits}f}" for f in (min, statistics.median, max))
    return f"{middle} ({low} to {high})"


def visit_afresh(page: Any, address: str, latency: int, rate: float) -> None:
    line = {"latency": latency, "downloadThroughput": rate, "uploadThroughput": rate}
    session = page.context.new_cdp_session(page)
    session.send("Network.enable")
    session.send("Network.emulateNetworkConditions", line | {"offline": False})
    page.wait_for_timeout(500)  # a reader's browser has finished opening its tab
    page.goto(address)


def megabytes_in_all(page: Any) -> float:
    page.evaluate("typeset.then(() => document.fonts.ready)")
    return float(page.evaluate(BYTES_FETCHED) / 1e6)


def pencil_links(site: Path) -> dict[str, str]:
    """Return a link to the first pencil exercise of the largest lecture, and one to practice."""
    pages = [path for path in site.glob("[0-9]*.html") if b"simcourse-pencil" in path.read_bytes()]
    largest = max(pages, key=lambda path: path.stat().st_size)
    places = {
        "a lecture": (largest, "simcourse-pencil"),
        "revision": (site / "revision.html", "simcourse-practice"),
    }
    links = {}
    for name, (path, kind) in places.items():
        place: Any = BeautifulSoup(path.read_bytes(), "html.parser").find(class_=kind)
        links[name] = f"{path.name}#{place.find_parent('section')['id']}"
    return links


def time_pencil_answers(browser: Any, host: Host) -> None:
    """Follow a link on a phone's screen, each time with nothing in the cache, and answer."""
    header("From a link to a checked pencil answer", "seconds", "MB by then", "most MB in all")
    for where, link in pencil_links(host.folder).items():
        for name, (latency, rate, host.compressing) in CONNECTIONS.items():
            visits = []
            for _ in range(ROUNDS):
                with browser.new_page(viewport=PHONE) as page:
                    page.add_init_script(ANSWER_AT_ONCE)
                    visit_afresh(page, host.url + link, latency, rate)
                    visits.append([*page.evaluate("checked"), megabytes_in_all(page)])
            seconds, by_then, in_all = zip(*visits, strict=True)
            sizes = f"{statistics.median(by_then):.2f}", f"{max(in_all):.2f}"
            row(f"{where}: {name}", spread(seconds, 2), *sizes)


def time_reading(browser: Any, host: Host) -> None:
    """Open the start page for reading, each time with nothing in the cache."""
    header("Reading page, first visit", "seconds to a moving picture", "MB by then", "MB in all")
    for name, (latency, rate, host.compressing) in CONNECTIONS.items():
        visits = []
        for _ in range(3 * ROUNDS):
            with browser.new_page() as page:
                page.add_init_script(WATCH_PLAYER)
                visit_afresh(page, f"{host.url}index.html", latency, rate)
                moved = page.evaluate("moved")
                page.mouse.wheel(0, 1)  # which fetches the formulas
                visits.append([*moved, megabytes_in_all(page)])
        seconds, *megabytes = zip(*visits, strict=True)
        row(name, spread(seconds, 2), *(f"{statistics.median(each):.1f}" for each in megabytes))


def report(web: Edition, desktop: Edition) -> None:
    header("Running notebook", "web edition", "desktop JupyterLab")
    row("MB on a first visit", *(f"{statistics.median(e.megabytes):.1f}" for e in (web, desktop)))
    row("seconds to a live slider, first visit", spread(web.first), spread(desktop.first))
    row("seconds to a live slider, second visit", spread(web.second), spread(desktop.second))
    header("Slider to frame", "web edition, ms", "desktop, ms", "ratio")
    for name, ms in web.frames.items():
        row(f"`{name}`", round(ms), round(desktop.frames[name]), ms / desktop.frames[name])


def compare() -> None:
    if not (pyodide := os.environ.get("SIMCOURSE_PYODIDE")):
        print("\nThe web edition was not measured: set SIMCOURSE_PYODIDE to a copy of Pyodide.")
        return
    # These need the extras `test` and `site`, which the other parts do not.
    from playwright.sync_api import sync_playwright

    from simcourse.site.building import build
    from tests.chromium import QUIET, find_chromium
    from tests.lab_server import free_port, lab, request

    if not (chromium := find_chromium()):
        sys.exit("The web edition was not measured: no Chromium, Chrome or Edge was found.")
    with ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        with open(os.devnull, "w", encoding="utf-8") as nowhere, redirect_stdout(nowhere):
            build(scratch / "site", source=None, solutions=False, pyodide=Path(pyodide))
        host = stack.enter_context(hosted(scratch / "site"))
        server = stack.enter_context(lab(scratch / "course", scratch, free_port()))
        engine = stack.enter_context(sync_playwright()).chromium
        options: dict[str, Any] = {"executable_path": chromium, "args": QUIET + NO_NETWORK}
        with engine.launch(**options) as browser:
            time_pencil_answers(browser, host)
            time_reading(browser, host)
        options["viewport"] = {"width": 1280, "height": 1800}  # to hold the first explorer

        def web_address() -> str:
            host.sent.clear()
            return f"{host.url}lite/lab/index.html"

        def desktop_address() -> str:
            for session in request(server, "api/sessions"):
                request(server, f"api/sessions/{session['id']}", "DELETE")
            path = f"lab/workspaces/w{free_port()}/tree/00_start_here.ipynb"
            return f"{server['url']}{path}?token={server['token']}"

        web = Edition(web_address, lambda _: sum(size for _, size in host.sent))
        desktop = Edition(desktop_address, lambda page: page.evaluate(BYTES_FETCHED))
        for edition in [web, desktop] * ROUNDS:
            profile = tempfile.mkdtemp(dir=scratch)
            with engine.launch_persistent_context(profile, **options) as context:
                visit_twice(context, edition)
        report(web, desktop)
