"""Time Toggle Deck on each lecture in JupyterLab: python -m benchmarks.deck [04]

The clock starts at the click, once the open notebook has come to rest. It stops when the first
slide is drawn and the page has answered for a second without a pause of 0.2 s, less that second.
"""

import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests import lab_server
from tests.browser import front_end as ui
from tests.chromium import OFFLINE, QUIET, find_chromium
from tests.course_files import OUR_LABS, OUR_LECTURES

from .markdown import header, row

# Resolves to when the last long pause ended, and to the longest pause, in seconds from the call.
COME_TO_REST = """async (click) => {
  if (click) await new Promise((resolve) => addEventListener("pointerdown", resolve, true));
  const start = performance.now();
  let [last, busy, longest] = [start, start, 0];
  while (last - busy < 1000) {
    if (last - start > 30_000) throw new Error("The page never came to rest.");
    await new Promise(requestAnimationFrame);
    const now = performance.now();
    const waiting = click && !document.querySelector(".simcourse-slides .jp-deck-mod-onscreen");
    if (waiting || now - last > 200) busy = now;
    longest = Math.max(longest, now - last);
    last = now;
  }
  return [(busy - start) / 1000, longest / 1000];
}"""
DRAWN = """() => [...document.querySelectorAll(".jp-MarkdownCell")].every(
  (cell) => cell.querySelector(".jp-RenderedMarkdown")?.childElementCount)"""


def processor_time(session):
    metrics = session.send("Performance.getMetrics")["metrics"]
    return next(each["value"] for each in metrics if each["name"] == "ThreadTime")


def open_deck(page):
    page.evaluate(f"() => {{ window.opening = ({COME_TO_REST})(true); }}")
    page.get_by_title("Toggle Deck").click()
    return page.evaluate("window.opening")


def measure(browser, server, name):
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    page.set_default_timeout(600_000)
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable")
    ui.open_notebook(page, server, name)
    page.wait_for_function(DRAWN, polling=1000)
    page.evaluate(COME_TO_REST, False)
    before = processor_time(session)
    opening, longest = open_deck(page)
    row(name, opening, longest, processor_time(session) - before)
    page.close()
    lab_server.request(server, "lab/api/settings/jupyterlab-slideshow:plugin", "PUT", {"raw": "{}"})


def main(chosen=""):
    header("Lecture", "Open, s", "Longest pause, s", "The page's processor time, s")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        scratch = Path(folder)
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET + OFFLINE)
        with lab_server.lab(scratch / "course", scratch, lab_server.free_port()) as server:
            for path in OUR_LECTURES + OUR_LABS:
                if path.name.startswith(chosen):
                    measure(browser, server | {"app": "lab"}, path.name)


if __name__ == "__main__":
    main(*sys.argv[1:])
