"""A real browser. BROWSER=firefox-esr takes Firefox in place of Chromium."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def context(server):
    """One for all tests, as making it takes a second. The page stores nothing beyond its tab."""
    name = "firefox-esr" if os.environ.get("BROWSER") == "firefox-esr" else "chromium"
    if not (program := shutil.which(name)):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"install {name} to test the page")
    with sync_playwright() as playwright:
        if name == "chromium":
            browser = playwright.chromium.launch(executable_path=program, args=FLAGS)
            allowed = ["clipboard-read", "clipboard-write"]
        else:
            clipboard = {"dom.events.testing.asyncClipboard": True}
            browser, allowed = (
                playwright.firefox.launch(
                    channel="moz-firefox", executable_path=program, firefox_user_prefs=clipboard
                ),
                None,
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
