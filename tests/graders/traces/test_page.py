"""The HTML trace, in a real browser."""

import shutil

import pytest

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="chromium is not on PATH")
WALK = "ac3 australia --dialect cmu --assign WA=red --assign Q=green"


@pytest.fixture(scope="module")
def tab():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM)
        yield browser.new_page(viewport={"width": 1280, "height": 720}, offline=True)
        browser.close()


@pytest.fixture
def opened(tab, cspgrade, tmp_path):
    """Opens a run's page. No error, dialog or other request may follow."""
    path, events = tmp_path / "trace.html", []
    listeners = {
        "pageerror": lambda error: events.append(error),
        "console": lambda message: events.append(message.text),
        "dialog": lambda dialog: (events.append(dialog.message), dialog.dismiss()),
        "request": lambda request: request.url.startswith(path.as_uri()) or events.append(request),
    }

    def opened(*words, at=""):
        assert cspgrade("trace", *words, "--out", path)[0] in (0, 1)
        tab.goto(path.as_uri() + at)
        return tab

    for event, listener in listeners.items():
        tab.on(event, listener)
    yield opened
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert events == []


def test_keys_and_buttons_step_through_the_walk_through(opened):
    page = opened(*WALK.split())
    assert page.inner_text("#counter") == "Step 0 of 15"
    page.keyboard.press("ArrowRight")
    page.click("#next")
    assert page.inner_text("#caption").startswith("SA loses red")
    queue = page.locator("#waiting li").all_inner_texts()
    assert queue == ["NT → WA", "WA → SA", "NT → SA", "Q → SA", "NSW → SA", "V → SA"]
    assert page.locator("#waiting .new").count() == 5
    assert page.locator("#picture .strike.going").count() == 1  # struck out, not only red
    assert page.locator("#picture polygon.now").count() == 1
    assert page.is_hidden("#result")
    page.keyboard.press("End")
    assert "wipe-out" in page.text_content("#picture")
    assert page.inner_text("#result") == "Result: wipe-out: SA"
    page.click("#back")
    page.keyboard.press("PageUp")
    assert page.inner_text("#counter") == "Step 13 of 15"
    assert "wipe-out" not in page.text_content("#picture")
    assert page.evaluate("document.documentElement.scrollHeight <= innerHeight")


def test_play_runs_to_the_end_and_can_be_paused(opened, tab):
    tab.clock.install()
    page = opened(*WALK.split(), at="#12")
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 60)
    page.click("#play")
    page.clock.run_for(1300)
    page.keyboard.press("Space")
    page.clock.run_for(5000)
    assert (page.inner_text("#counter"), page.inner_text("#play")) == ("Step 13 of 15", "Play")
    page.keyboard.press("Space")
    page.clock.run_for(5000)
    assert (page.inner_text("#counter"), page.inner_text("#play")) == ("Step 15 of 15", "Play")
    page.clock.resume()


@pytest.mark.parametrize(
    ("run", "selector", "count"),
    [
        ("backtracking queens-4", "#picture text:text('♛')", 4),
        ("backtracking queens-4", "#chart rect", 27),
        ("annealing hills --iterations 9", "#chart .dot", 10),
        ("min-conflicts queens-3 --iterations 4", "#chart .dot", 5),
        ("gac sudoku-cmu", "#picture text.now", 11),
        ("astar detour", "#picture line.now", 4),
        ("splitting notes-3", "#picture .chip.kept", 3),
        ("beam plateau --start 0 --start 9", "#picture .dot", 2),
    ],
)
def test_each_picture_draws_every_step(run, selector, count, opened):
    page = opened(*run.split())
    drawn = "frames.map((_, i) => (show(i), document.querySelector('main').innerHTML)).join()"
    assert not page.evaluate(f"/NaN|undefined|Infinity/.test({drawn})")
    assert page.locator(selector).count() == count


def test_names_stay_text(opened, hostile):
    page = opened("backtracking", hostile)
    page.keyboard.press("End")
    assert page.title() == "Backtracking on <b>&</b>"
    assert "</script><img src=x onerror=alert(1)>" in page.inner_text("#steps")
    assert page.locator("img, h1 b").count() == 0
