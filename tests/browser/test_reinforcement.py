"""A lecturer shows sample, repair and reward, and then races the team against annealing."""

import re

from playwright.sync_api import expect

from tests.browser.dashboard import answer, errors, loaded, select, settle, visit


def player(page):
    return page.get_by_role("region", name="Reinforcement player")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def give(page, name, text):
    file = {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
    page.locator("input[type=file]").set_input_files(file)


def test_a_trial_is_stepped_and_then_the_methods_race(page, server):
    visit(page, f"{server}/Reinforcement")
    expect(answer(page)).to_contain_text("0 edges cut")
    expect(player(page)).to_have_attribute("data-phase", "sample")
    assert int(player(page).get_attribute("data-violations")) > 0
    energies = [float(player(page).get_attribute("data-energy"))]
    for step in "123":
        press(page, "Step forward")
        expect(player(page)).to_have_attribute("data-step", step)
        energies.append(float(player(page).get_attribute("data-energy")))
    assert energies == sorted(set(energies), reverse=True)
    expect(player(page)).to_contain_text(re.compile(r"Vertex \d+ has .* on side"))
    press(page, "Next reward")
    expect(player(page)).to_have_attribute("data-violations", "0")
    press(page, "Last step")
    press(page, "Previous best")
    expect(player(page)).to_contain_text("Equal halves and no edge cut: reward 0.")
    trial = player(page).get_attribute("data-trial")
    expect(answer(page)).to_contain_text(f"found at trial {trial} ")

    expect(page).to_have_url(re.compile(f"rl.step={player(page).get_attribute('data-step')}"))
    page.reload()
    expect(player(page)).to_have_attribute("data-trial", trial)
    page.get_by_role("slider", name="Decay δ").press("ArrowRight")
    expect(answer(page)).to_contain_text("before:")
    expect(player(page)).to_have_attribute("data-step", "0")

    page.get_by_text("Run the race").click()
    rows = page.locator(".st-key-standings").get_by_role("row")
    expect(rows.filter(has_text="Reinforcement")).to_contain_text(re.compile(r"\d of 20"))
    expect(rows.filter(has_text="annealing")).to_contain_text(re.compile(r"\d of 20"))
    expect(page.get_by_test_id("stPlotlyChart")).to_have_count(2)


def test_own_problems_get_plain_answers_and_a_bad_file_changes_nothing(page, server):
    visit(page, f"{server}/Reinforcement?rl.problem=bisection")
    give(page, "odd.txt", "a b\nb c\n")
    expect(answer(page)).to_contain_text("An odd number of vertices (3)")
    give(page, "bad.txt", "a b\nb c d\n")
    expect(errors(page)).to_contain_text("bad.txt, line 2")
    expect(loaded(page)).to_contain_text("odd.txt: 3 vertices")

    select(page, "Problem", "My subsets")
    expect(answer(page)).to_contain_text("Exact cover")
    box = page.get_by_role("textbox", name="Subsets")
    box.fill("</script><b>x: p q\nB: q **x**")
    box.press("Control+Enter")
    expect(answer(page)).to_contain_text(re.compile(r"No exact cover exists.*(\*\*x\*\*|holds p)"))
    settle(page)
    for _ in range(40):
        if "</script><b>x overlaps" in player(page).inner_text():
            break
        press(page, "Step forward")
    expect(player(page)).to_contain_text("</script><b>x overlaps")
