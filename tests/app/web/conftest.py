"""A real browser. BROWSER=firefox-esr takes Firefox in place of Chromium."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tools.servers import wait_for

IS_FIREFOX = os.environ.get("BROWSER") == "firefox-esr"
FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def downloads(tmp_path_factory):
    return tmp_path_factory.mktemp("downloads")


@pytest.fixture(scope="module")
def context(server, downloads):
    """One for all tests, as making it takes a second. The page stores nothing beyond its tab."""
    name = "firefox-esr" if IS_FIREFOX else "chromium"
    if not (program := shutil.which(name)):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"install {name} to test the page")
    with sync_playwright() as playwright:
        if name == "chromium":
            browser = playwright.chromium.launch(executable_path=program, args=FLAGS)
            allowed = ["clipboard-read", "clipboard-write"]
        else:
            wishes = {
                "dom.events.testing.asyncClipboard": True,
                "browser.download.folderList": 2,
                "browser.download.dir": str(downloads),
            }
            allowed = None
            browser = playwright.firefox.launch(
                channel="moz-firefox",
                executable_path=program,
                firefox_user_prefs=wishes,
                downloads_path=downloads,
            )
        context = browser.new_context(base_url=server.url, permissions=allowed)
        context.new_page()  # keeps the window open
        yield context


@pytest.fixture
def page(context):
    """Fails a test whose page has a script error, or asks any other host for anything."""
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    context.route(
        lambda url: not url.startswith("http://127.0.0.1:"),
        lambda route: faults.append(route.request.url) or route.abort(),
    )
    yield page
    page.close()
    context.unroute_all()
    assert not faults


@pytest.fixture
def download(page, downloads):
    """Presses a button, and gives the file. Firefox saves a blob, but does not tell its driver."""

    def saved(paths):
        return next((p for p in paths if p.suffix != ".part" and p.stat().st_size), None)

    def press(name):
        button, before = page.get_by_role("button", name=name, exact=True), set(downloads.iterdir())
        if not IS_FIREFOX:
            with page.expect_download() as started:
                button.click()
            return started.value.path()
        button.click()
        return wait_for(lambda: saved(set(downloads.iterdir()) - before))

    return press
