"""With no mouse."""

from playwright.sync_api import expect

from tests.browser.dashboard import player, settle, visit


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def test_tab_leads_from_a_popovers_button_through_its_controls_and_back(page, server):
    visit(page, f"{server}/Search")
    button = page.get_by_role("button", name="Advanced")
    button.press("Enter")
    box = page.get_by_role("dialog", name="Advanced")
    expect(box.get_by_role("spinbutton", name="Seed")).to_be_visible()
    press(page, "Tab", "Shift+Tab")
    expect(button).to_be_focused()
    press(page, "Tab", "Tab", "7", "Enter")
    settle(page)
    assert "seed=7" in page.url
    box.get_by_role("spinbutton", name="Recorded events").press("Tab")
    expect(button).to_be_focused()
    press(page, "Tab", "Tab", "Escape")
    expect(box).to_have_count(0)
    expect(button).to_be_focused()


def test_the_player_in_a_dialog_takes_keys_and_tab_stays_inside(page, server):
    visit(page, f"{server}/Heuristics?sample=map-colouring&h.view=waste")
    page.get_by_role("button", name="Argentina = green").first.press("Enter")
    expect(player(page)).to_be_focused()
    press(page, "Home", "ArrowRight", "Tab")
    expect(player(page)).to_have_attribute("data-step", "1")
    expect(player(page).get_by_role("button", name="First step")).to_be_focused()
    close = page.get_by_role("button", name="Close", exact=True)
    close.press("Shift+Tab")
    expect(player(page).locator(":focus")).to_have_count(1)
    press(page, "Tab")
    expect(close).to_be_focused()
