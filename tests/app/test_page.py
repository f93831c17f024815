import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

import canon
from canon.formats.writing.vector_files import to_mat
from tests.oracles import OPEN_SIZE, SHIFTS
from tools.servers import serving

FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    if not (program := shutil.which("chromium")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("install chromium to test the page")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=FLAGS)


@pytest.fixture
def page(browser, server):
    """Fails a test whose page has a script error, or asks any other host for anything."""
    context = browser.new_context(
        base_url=server.url, permissions=["clipboard-read", "clipboard-write"]
    )
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    context.route(
        lambda url: not url.startswith("http://127.0.0.1:"),
        lambda route: faults.append(route.request.url) or route.abort(),
    )
    yield page
    context.close()
    assert not faults


def check(page, text):
    page.goto("/")
    page.fill("#check-text", text)
    page.keyboard.press("Control+Enter")
    return page.locator("#check-result")


def test_it_opens_with_an_example_that_leads_to_its_entry(page):
    page.goto("/")
    expect(page.locator("#check-result")).to_contain_text("A valid UOM")
    page.get_by_role("link", name="8x5-01").click()
    drawing = page.locator("#catalog-result img")
    expect(drawing).to_have_js_property("complete", True)
    assert drawing.evaluate("image => image.naturalWidth") > 0
    page.locator("#catalog-result").get_by_role("button", name="Copy as LaTeX").click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    copied = page.evaluate("navigator.clipboard.readText()")
    assert copied == canon.write(canon.catalog(8, 5)[0].matrix, "latex")


def test_offending_rows_and_the_extending_row_are_marked_in_words(page):
    expect(check(page, "1 1\n2 1\n1 3").locator("tr.marked").first).to_contain_text("not ⊥ row 2")
    marked = check(page, "1 1\n1 2\n2 3").locator("tr.marked")
    expect(marked).to_have_text("+24orthogonal to all rows")


@pytest.mark.parametrize("name", ["<img/src=x/onerror=alert(1)>", "<b>x</b>"])
def test_markup_in_a_pasted_name_stays_text(page, name):
    result = check(page, f"a a\na' {name}\nb a'")
    expect(result).to_contain_text(name)
    expect(result.locator("img, b")).to_have_count(0)


def test_a_chosen_file_and_a_dropped_one_are_read(page):
    page.goto("/")
    file = {"name": "v.mat", "mimeType": "", "buffer": to_mat(canon.realize(SHIFTS))}
    page.set_input_files("#check-file", file)
    expect(page.locator("#check-result")).to_contain_text("4x3-01")
    dropped = page.evaluate_handle(
        "() => { const d = new DataTransfer(); d.items.add(new File(['1\\n2'], 'm')); return d }"
    )
    page.dispatch_event("#check-text", "drop", {"dataTransfer": dropped})
    expect(page.locator("#check-result")).to_contain_text("A complete basis (2x1)")


def test_compare_shows_the_witness_or_the_reason(page):
    page.goto("/#compare")
    expect(page.locator("#compare-result")).to_contain_text("rename")
    page.fill("#compare-b", "1 1\n2 1")
    page.keyboard.press("Control+Enter")
    expect(page.locator("#compare-result")).to_contain_text("the sizes differ")


def test_a_filter_is_kept_in_the_address(page):
    page.goto("/#catalog")
    expect(page.get_by_role("status").first).to_have_text("1 to 10 of 32")
    page.get_by_label("Automorphisms").fill("64")
    page.keyboard.press("Enter")
    page.reload()
    count = len(canon.catalog(8, 5).select(automorphism_count=64))
    expect(page.get_by_role("status").first).to_have_text(f"1 to {count} of {count}")


def test_the_atlas_works_by_keyboard_and_searches(page):
    page.goto("/#atlas")
    page.locator('[data-size="13x9"][aria-current]').focus()
    for key in ("ArrowUp", "ArrowUp", "Enter"):
        page.keyboard.press(key)
    result = page.locator("#atlas-result")
    expect(result).to_contain_text("13x7 exists")
    page.get_by_role("button", name="Search for another").click()
    expect(result).to_contain_text("Found, with seed")
    page.click(f'[data-size="{OPEN_SIZE}"]')
    page.get_by_role("button", name="Search", exact=True).click()
    expect(result.locator("progress")).not_to_have_js_property("value", 0)
    page.get_by_role("button", name="Cancel").click()
    expect(result).to_contain_text("cancelled")


@pytest.mark.parametrize("view", ["check", "compare", "catalog", "atlas"])
def test_no_view_is_wider_than_a_narrow_screen(page, view):
    page.set_viewport_size({"width": 340, "height": 700})
    page.goto(f"/#{view}")
    page.wait_for_selector(f"#view-{view} h3")
    assert page.evaluate("document.documentElement.scrollWidth") <= 340


def test_the_page_and_the_docs_can_use_the_token(page, tmp_path):
    with serving(tmp_path, token="sesame") as guarded:
        page.goto(guarded.url)
        page.get_by_label("needs its token").fill("sesame")
        page.keyboard.press("Enter")
        expect(page.locator("#check-result")).to_contain_text("A valid UOM")
        page.goto(f"{guarded.url}/docs")
        page.get_by_role("button", name="Authorize").first.click()
        page.locator(".modal-ux input").fill("sesame")
        page.locator(".modal-ux .authorize").click()
        page.locator(".modal-ux .btn-done").click()
        page.get_by_text("/canonical", exact=True).click()
        page.get_by_role("button", name="Execute").click()
        expect(page.locator(".live-responses-table")).to_contain_text("8x5-01")
