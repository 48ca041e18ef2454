"""What a user does with the Share button."""

from pathlib import Path

from playwright.sync_api import expect

from tests.browser.dashboard import settle

VERSION_1 = Path(__file__).parents[1] / "workspaces" / "version-1.json"


def share_box(page):
    box = page.get_by_test_id("stPopoverBody").filter(has_text="Open workspace")
    if not box.is_visible():
        page.locator(".st-key-share").get_by_role("button").click()
        expect(box).to_be_visible()
        settle(page)
    return box


def save_workspace(page):
    with page.expect_download() as arriving:
        share_box(page).get_by_role("button", name="Save workspace").click()
    page.keyboard.press("Escape")
    return arriving.value.path().read_bytes()


def offer_workspace(page, data):
    file = {"name": "saved.json", "mimeType": "application/json", "buffer": data}
    box = share_box(page)
    box.locator("input[type=file]").set_input_files(file)
    return box


def open_workspace(page, data):
    expect(offer_workspace(page, data)).to_be_hidden()
    settle(page)


def follow(page, path):
    """Go to a link within the tab's session, as the Forward button does, so its uploads stay."""
    script = "to => { history.pushState({}, '', to); dispatchEvent(new PopStateEvent('popstate')) }"
    page.evaluate(script, path)
    settle(page)
