"""What was typed is kept, a failed request can be sent again, and the focus has a place."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.app.web.test_page import check
from tests.oracles import OPEN_SIZE
from tools.servers import serving

FAMILIES = Path(__file__).parents[2] / "data" / "parameters"
pytestmark = pytest.mark.long


def tab(page, name):
    page.get_by_role("navigation").get_by_role("link", name=name).click()


@pytest.mark.parametrize(
    ("name", "address", "field", "text"),
    [
        ("Catalogs", "#catalog/8x4?family=maximal", "[name=automorphism_count]", "48"),
        ("Known UPBs", "#known/rings:5", "[name=member]", "7"),
        ("Atlas", "#atlas/3,4", "#atlas-size", "4,5,5"),
    ],
)
def test_a_view_and_its_input_outlast_another_tab_and_a_reload(page, name, address, field, text):
    page.goto(f"/{address}")
    page.fill(field, text)
    tab(page, "Check")
    tab(page, name)
    expect(page.locator(field)).to_have_value(text)
    page.reload()
    expect(page.locator(field)).to_have_value(text)
    assert page.url.endswith(address)


def test_back_brings_the_text_that_an_example_replaced(page):
    page.goto("/")
    page.fill("#check-text", "|00>, |01>")
    page.get_by_role("button", name="Tiles").click()
    expect(page.locator("#check-result")).to_contain_text("This is Tiles")
    page.go_back()
    expect(page.locator("#check-text")).to_have_value("|00>, |01>")


@pytest.mark.parametrize(("view", "label"), [("atlas/3,4", "Look up"), ("catalog/8x4?", "Filter")])
def test_a_request_that_the_network_lost_is_sent_again(page, view, label):
    page.route("**/{existence,catalog}/*", lambda route: route.abort())
    page.goto(f"/#{view}")
    expect(page.locator(".error:visible")).to_have_count(1)
    page.unroute_all()
    page.get_by_role("button", name=label).click()
    expect(page.locator(".error:visible")).to_have_count(0)


def test_a_search_is_sent_once_also_after_the_token_and_keeps_the_focus(page, tmp_path):
    started = []
    page.on("response", lambda own: own.status == 202 and started.append(own.url))
    with serving(tmp_path, token="sesame") as guarded:
        page.goto(f"{guarded.url}/#atlas/{OPEN_SIZE}")
        page.get_by_role("button", name="Search").click()
        page.get_by_label("needs its token").fill("sesame")
        page.keyboard.press("Enter")
        expect(page.get_by_role("button", name="Cancel")).to_be_visible()
        page.get_by_label("for up to").press("Control+Enter")
        page.get_by_role("button", name="Cancel").click()
        expect(page.get_by_text("The search was cancelled.")).to_be_visible()
        assert (len(started), page.evaluate("document.activeElement.tagName")) == (1, "DIV")


def test_angles_with_spaces_and_slashes_need_no_token_and_show_keeps_the_focus(page, tmp_path):
    with serving(tmp_path, token="sesame") as guarded:
        page.goto(f"{guarded.url}/#known/sixparam")
        page.fill("[name=member]", "pi/4 pi/4 0 pi/3 1 1")
        with page.expect_response(lambda own: "pi%2F3" in own.url and own.ok):
            page.get_by_role("button", name="Show").click()
        expect(page.locator("#known-result .kets li")).to_have_count(5)
        expect(page.get_by_role("button", name="Show")).to_be_focused()


def test_next_keeps_the_focus(page):
    page.goto("/#catalog")
    page.get_by_text("Next →").first.click()
    expect(page.get_by_text("11 to 20 of 32").first).to_be_visible()
    expect(page.get_by_text("Next →").first).to_be_focused()


def test_the_uses_keep_the_width_and_offer_each_proof_beside_its_claim(page, download):
    page.goto("/")
    page.get_by_role("button", name="A matrix").click()
    page.get_by_text("What it can be used for").click()
    expect(page.locator("#check-result")).to_contain_text("It is not strongly nonlocal")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert "locally stable" in download("Download a proof that it is stable").read_text()


def test_a_value_outlasts_an_edit_and_stands_in_the_answer(page):
    text = (FAMILIES / "gentiles.tex").read_text()
    result = check(page, text)
    page.get_by_label("Read it with n").fill("4")
    page.keyboard.press("Enter")
    expect(result.locator("h3")).to_contain_text("A valid UPB, with n=4")
    page.fill("#check-text", text.replace("|F", "|G"))
    page.keyboard.press("Control+Enter")
    expect(result.locator("h3")).to_contain_text("A valid UPB, with n=4")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ((FAMILIES / "letters.tex").read_text(), "if and only if a = 0, or b = 0"),
        ("sixparam", "There is no proof, since the numbers are not exact"),
        ("tiles", "It is published"),
    ],
)
def test_the_answer_says_what_it_rests_on(page, text, words):
    expect(check(page, text)).to_contain_text(words)


@pytest.mark.parametrize("row", ["|1--2>|0>", "|O>|1>"])
def test_the_vector_that_an_error_is_about_is_marked(page, row):
    expect(check(page, f"|0>|1>, {row}, |2>|2>").locator("pre mark")).to_have_text(row)
