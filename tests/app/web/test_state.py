"""The answer on screen is the service's answer for the input on screen."""

import base64
import json
import re
from functools import cache
from random import Random

import pytest
from playwright.sync_api import expect

import canon
from tests.oracles import OPEN_SIZE
from tools.servers import serving

COLUMNS = str(canon.Matrix(canon.read("6x4-01").columns))
PAPER = "\n\n".join(canon.write(name, "kets") for name in ("tiles", "shifts", "min4x4"))
TEXTS = [
    *(
        "shifts",
        "pyramid",
        "8x5-07",
        "8x5-08",
        "1 1\n2 1\n1 3",
        "1 1\n1 2\n2 3",
        "|0",
        COLUMNS,
        PAPER,
    ),
    "1 1\n1 2\n2 3\n2 4\n\n1 1 1\n2 3 3\n3 2 4\n4 4 1",
    f"% {'long ' * 400}\n|00>, |01>, |1+>",
]
HEADLINES = {
    "uom": "A valid UPB",
    "upb": "A valid UPB",
    "complete_basis": "A complete basis",
    "extendible": "it is extendible",
    "not_orthogonal": "it is not orthogonal",
}
# Answers come late and out of order.
SLOW_NETWORK = """{
  const send = fetch;
  let turn = 0;
  fetch = async (...given) => {
    const answer = await send(...given);
    await new Promise((wake) => setTimeout(wake, [0, 90, 0, 20, 0][turn++ % 5]));
    return answer;
  };
}"""
TRAVEL = """(step) => new Promise((done) => {
  addEventListener("popstate", () => setTimeout(done, 30));
  history.go(step);
})"""
SCREEN = """() => {
  const view = document.querySelector("main > section:not([hidden])");
  const folds = [...view.querySelectorAll("form > details")];
  const fields = (fold) => [...fold.querySelectorAll("input, select")].filter((each) => each.value);
  const result = view.querySelector(":scope > .result");
  return {
    view: view.id.slice(5),
    inputs: [...view.querySelectorAll("form textarea")].map((area, k) => ({
      text: area.value,
      file: area.placeholder.match(/file (\\S+)\\. /)?.[1],
      options: Object.fromEntries(fields(folds[k]).map((each) => [each.name, each.value])),
    })),
    up_to: view.querySelector("#compare-up-to")?.value,
    headline: result?.querySelector("h3")?.textContent,
    error: result?.querySelector(".error")?.textContent,
    words: result?.textContent,
    busy: result?.ariaBusy === "true",
  };
}"""


def choose(page, text, name="set.txt"):
    page.set_input_files("#check-file", {"name": name, "mimeType": "", "buffer": text.encode()})


def paste(page, area, text):
    page.fill(area, text)
    page.dispatch_event(area, "paste")


def require_the_services_answer(screen, post):
    """A file's name is the number of its text."""
    values = [
        {"base64": base64.b64encode(TEXTS[int(own["file"])].encode()).decode()}
        if own.get("file")
        else own["text"]
        for own in screen["inputs"]
    ]
    options = [own["options"] for own in screen["inputs"]]
    if screen["view"] == "compare":
        body = dict(zip(("a", "b", "options_a", "options_b"), values + options))
        answer = post("equivalent", **body, up_to=screen["up_to"])
        if "detail" in answer:
            assert screen.get("error")
        else:
            assert screen["headline"][2:].startswith("Equivalent") == answer["equivalent"]
            assert (answer["reason"] or "") in screen["headline"]
        return
    answer = post("canonical", matrix=values[0], options=options[0])
    if "detail" not in answer:
        assert HEADLINES[answer["status"]] in screen["headline"]
        assert answer["certificate"] in screen["words"]
    elif {"pick": 0} in answer.get("remedies", ()):
        classes = post("classify", matrices=values[0], options=options[0])["classes"]
        assert screen["headline"][2:].startswith(f"{sum(len(c['members']) for c in classes)} sets")
    else:
        assert screen.get("error")


def act(page, rng, view):
    """Returns whether that asked for an answer."""
    text = rng.choice(TEXTS)
    area = "#check-text" if view == "check" else f"#compare-{rng.choice('ab')}"

    def click(selector):
        """On what is there now, since an answer may be replaced at any moment."""
        script = "([all, k]) => { const own = all[k % all.length]; own?.click(); return !!own }"
        return page.eval_on_selector_all(
            selector, f"(all, k) => ({script})([all, k])", rng.randrange(60)
        )

    def set_option():
        fold = page.locator(area.replace("text", "options").replace("compare", "compare-options"))
        fold.evaluate("fold => { fold.open = true }")
        fold.locator("[name=vectors]").select_option(rng.choice(["", "rows", "columns"]))

    def travel(step):
        if page.evaluate(f"navigation.canGo{'Back' if step < 0 else 'Forward'}"):
            page.evaluate(TRAVEL, step)

    asking = [
        lambda: paste(page, area, text) or True,
        lambda: click(f"#{view}-form button.primary"),
        lambda: click(f"#{view}-result :is(li button.link, .doubt button, .error + .row > button)"),
    ]
    if view == "check":
        asking += 2 * [
            lambda: click("#check-examples button"),
            lambda: choose(page, text, str(TEXTS.index(text))) or True,
        ]
    others = [
        lambda: page.fill(area, text),
        set_option,
        lambda: page.click(f'nav a[href="#{"compare" if view == "check" else "check"}"]'),
        lambda: travel(rng.choice([-1, -1, 1])),
    ]
    if view == "compare":
        others.append(
            lambda: page.select_option("#compare-up-to", rng.choice(["pattern", "unitaries"]))
        )
    action = rng.choice(asking * 2 + others)
    return action() and action in asking


@pytest.mark.parametrize(("seed", "steps"), [(2, 20), pytest.param(1, 100, marks=pytest.mark.long)])
def test_whatever_a_user_does_the_answer_belongs_to_the_input(page, server, seed, steps):
    @cache
    def posted(route, body):
        return server.http.post(route, content=body).json()

    def post(route, **body):
        return posted(route, json.dumps(body))

    def look():
        screen = page.evaluate(SCREEN)
        if is_answered := bool(screen.get("headline") or screen.get("error")):
            require_the_services_answer(screen, post)
        return screen, is_answered

    rng, answers = Random(seed), 0
    page.add_init_script(SLOW_NETWORK)
    page.goto("/")
    for _ in range(steps):
        has_asked = act(page, rng, page.evaluate(SCREEN)["view"])
        screen, _ = look()
        if rng.random() < 0.3:  # the user does not wait
            continue
        if has_asked:
            page.wait_for_selector(f"#{screen['view']}-result :is(h3, .error)")
        expect(page.locator("main > section:not([hidden]) > [aria-busy=true]")).to_have_count(0)
        screen, is_answered = look()
        answers += is_answered
        if rng.random() < 0.15:
            page.reload()
            assert page.evaluate(SCREEN)["inputs"] == screen["inputs"]
    assert answers > steps / 4


@pytest.mark.parametrize("text", [COLUMNS, PAPER], ids=["advice", "pick"])
@pytest.mark.long
def test_advice_and_a_pick_end_with_their_text(page, text):
    page.goto("/")
    result = page.locator("#check-result")
    for replace, words in (
        (lambda: paste(page, "#check-text", str(canon.read("8x5-07"))), "8 vectors on 5 qubits"),
        (page.get_by_role("button", name="A matrix").click, "8 vectors on 5 qubits"),
    ):
        paste(page, "#check-text", text)
        result.locator(".doubt button, li button").last.click()
        expect(result.locator("h3")).to_contain_text("A valid UPB")
        replace()
        expect(result).to_contain_text(words)
        assert page.evaluate(SCREEN)["inputs"][0]["options"] == {}


def test_an_option_that_was_just_set_is_meant_for_the_next_text(page):
    page.goto("/")
    page.get_by_text("If your input is misread").click()
    page.select_option("#check-options [name=vectors]", "columns")
    paste(page, "#check-text", COLUMNS)
    expect(page.locator("#check-result")).to_contain_text("6 vectors on 4 qubits")


def test_a_file_that_was_edited_is_read_again(page, tmp_path):
    page.goto("/")
    for text, words in (("1 1\n2 1", "extendible"), ("1 1\n1 3", "not orthogonal")):
        (path := tmp_path / "set.txt").write_text(text)
        page.set_input_files("#check-file", path)
        expect(page.locator("#check-result h3")).to_contain_text(words)


def test_a_report_names_its_sets_and_each_opens_beside_its_own_text(page):
    page.goto("/")
    paste(page, "#check-text", PAPER)
    result = page.locator("#check-result")
    expect(result).to_contain_text(re.compile("unitaries, Tiles.*pattern of Shifts"))
    result.locator("li", has_text="Shifts").get_by_role("button").click()
    expect(result.locator("h3")).to_contain_text("This is Shifts")
    own = [line for line in canon.write("shifts", "kets").splitlines() if line[0] != "#"]
    assert result.locator("pre").first.inner_text().split("\n")[: len(own) + 1] in (own, [*own, ""])


@pytest.mark.long
def test_typed_work_survives_another_tab_and_a_reload(page):
    page.goto("/")
    page.fill("#check-text", "pyramid")
    page.click('nav a[href="#compare"]')
    page.fill("#compare-b", TEXTS[-1])
    page.reload()
    expect(page.locator("#compare-b")).to_have_value(TEXTS[-1])
    page.click('nav a[href="#terms"]')
    page.reload()
    page.click('nav a[href="#check"]')
    expect(page.locator("#check-text")).to_have_value("pyramid")


def test_a_search_outlives_a_poll_that_fails(page):
    page.goto(f"/#atlas/{OPEN_SIZE}")
    page.get_by_role("button", name="Search", exact=True).click()
    result = page.locator("#atlas-result")
    expect(result).to_contain_text("running")
    page.route("**/jobs/*", lambda route: route.abort())
    page.reload()
    expect(result).to_contain_text("waiting for the service")
    page.unroute("**/jobs/*")
    expect(result).to_contain_text("running")
    page.get_by_role("button", name="Cancel").click()
    expect(result).to_contain_text("cancelled")


@pytest.mark.long
def test_a_visitor_sees_known_vectors_and_a_wrong_token_can_be_put_right(page, tmp_path):
    with serving(tmp_path, token="sesame") as guarded:
        page.goto(f"{guarded.url}/#known/tiles")
        expect(page.locator("#known-result .kets li")).to_have_count(5)
        for token in ("wrong", "wrong", "ψ", "sesame"):
            page.get_by_label("needs its token").fill(token)
            page.keyboard.press("Enter")
            if token != "sesame":
                expect(page.get_by_text("That token was refused")).to_be_visible()
        expect(page.locator("#known-result")).to_contain_text("This is Tiles")
        expect(page.locator("#token")).to_be_hidden()
