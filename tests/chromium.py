"""Fixtures for tests in a real browser. A folder's conftest.py imports them."""

import os
import re
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

TIMEOUT = 300_000  # ms
expect.set_options(timeout=TIMEOUT)  # here alone, since it holds for every test of the process
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
# Not page.route, which turns the cache off.
OFFLINE = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"]
# On macOS and Windows, installers leave PATH alone. Edge is a Chromium, and comes with Windows.
MAC_APPS = ["Chromium", "Google Chrome", "Microsoft Edge"]
WINDOWS_APPS = [
    "Chromium/Application/chrome.exe",
    "Google/Chrome/Application/chrome.exe",
    "Microsoft/Edge/Application/msedge.exe",
]
# Unlike image.decode(), this cannot fail because an image is being replaced, or memory is short.
IMAGES_LOADED = """(within) => [...document.querySelectorAll(`${within} img[src]`)].every(
  (image) => image.complete && image.naturalWidth > 0)"""


def find_chromium():
    if named := os.environ.get("SIMCOURSE_CHROMIUM"):
        return shutil.which(named) or pytest.fail(f"SIMCOURSE_CHROMIUM names no program: {named}")
    mac = [Path("/Applications"), Path.home() / "Applications"]
    windows = filter(
        None, map(os.environ.get, ["LOCALAPPDATA", "PROGRAMFILES", "PROGRAMFILES(X86)"])
    )
    places = [
        *COMMANDS,
        *(folder / f"{app}.app/Contents/MacOS/{app}" for folder in mac for app in MAC_APPS),
        *(Path(folder, app) for folder in windows for app in WINDOWS_APPS),
    ]
    return next(filter(None, (shutil.which(str(place)) for place in places)), None)


@pytest.fixture(scope="module")
def browser():
    path = find_chromium()
    if not path:
        stop = pytest.fail if os.environ.get("SIMCOURSE_REQUIRE_BROWSER") else pytest.skip
        stop("No Chromium, Chrome or Edge was found. Install one, or set SIMCOURSE_CHROMIUM.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET + OFFLINE)


@pytest.fixture(scope="module")
def new_page(browser):
    """Make pages of a projector's size, which record every request to the network."""
    context = browser.new_context(viewport={"width": 1280, "height": 720})
    context.set_default_timeout(TIMEOUT)

    def make():
        page = context.new_page()
        page.online = []
        outside = re.compile(r"https?://(?!127\.0\.0\.1:)")
        page.on("request", lambda sent: outside.match(sent.url) and page.online.append(sent.url))
        return page

    return make


@pytest.fixture(scope="session")
def screenshot():
    def save(page, name):
        if folder := os.environ.get("SIMCOURSE_SCREENSHOTS"):
            page.screenshot(path=Path(folder) / f"{name}.png")

    return save
