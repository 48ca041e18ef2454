"""Choosing the dynamic methods, reading their steps, and the Solve button."""

from playwright.sync_api import expect

from tests.browser.dashboard import answer, errors, player, select, settle, visit


def test_a_dynamic_ordering_switches_what_it_rules_out_and_says_why(page, server):
    visit(page, f"{server}/Search")
    select(page, "Ordering", "DVO")
    expect(page.get_by_text("The cache is off: contexts belong")).to_be_visible()
    expect(page.get_by_role("combobox", name="Cache", exact=True)).to_be_disabled()
    expect(page.locator('input[aria-label="i-bound"]')).to_have_count(0)
    expect(answer(page)).to_contain_text("Cost 14")
    expect(errors(page)).to_have_count(0)

    expect(player(page)).to_contain_text("until EDAC holds")
    player(page).get_by_role("status", name="This step").click()
    page.keyboard.press("ArrowRight")
    expect(page.get_by_role("status", name="This step")).to_contain_text("Project cost")

    select(page, "Ordering", "Static")
    expect(page.get_by_role("combobox", name="Cache", exact=True)).to_be_enabled()
    expect(player(page)).to_contain_text("context is cached")


def test_an_unsound_link_gets_its_reason_and_still_an_answer(page, server):
    visit(page, f"{server}/Search?algorithm=aobf&heuristic=edac&ordering=dvo")
    expect(page.get_by_text("Soft arc consistency is not available")).to_be_visible()
    expect(page.get_by_role("combobox", name="Ordering", exact=True)).to_be_disabled()
    expect(answer(page)).to_contain_text("Proved optimal")
    expect(errors(page)).to_have_count(0)


def test_solve_leads_to_a_search_with_what_auto_chose(page, server):
    visit(page, f"{server}/Search?sample=dense-costs&node_limit=1")
    page.get_by_role("button", name="Solve").click()
    expect(answer(page)).to_contain_text("Proved optimal")
    page.get_by_role("button", name="Step through AOBB with these settings").click()
    expect(player(page)).to_be_visible()
    expect(answer(page)).to_contain_text("Proved optimal")
    settle(page)
    assert "tree=" in page.url

    select(page, "Sample", "Six variables")
    expect(answer(page)).to_contain_text("Cost 14")
    assert "tree=" not in page.url
