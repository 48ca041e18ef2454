"""What passes between the player and Python."""

import sys

from playwright.sync_api import expect


def test_only_a_rest_is_reported_and_the_trace_is_sent_once(new_page, start_server):
    page, sizes = new_page(color_scheme="dark"), []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda f: sizes.append(len(f))))
    page.goto(start_server(command=(sys.executable, "-m", "tests.player.host_page")))
    root = page.get_by_role("region", name="Search player")
    expect(root).to_have_attribute("data-theme", "dark")
    root.evaluate("root => root.dataset.original = 'yes'")
    whole = max(sizes)
    sizes.clear()
    for _ in range(3):
        root.get_by_role("button", name="Next prune").click()
        event = root.get_attribute("data-event")
        expect(page.get_by_text(f"Resting at {event}.")).to_be_visible()
    expect(root).to_have_attribute("data-prunes", "3")
    assert max(sizes) < whole / 10

    page.get_by_role("button", name="Seek").click()
    expect(root).to_have_attribute("data-kind", "FINISH")
    expect(root).to_have_attribute("data-original", "yes")

    events = root.get_attribute("data-events")
    page.get_by_label("Variables").fill("5")
    page.keyboard.press("Enter")
    expect(root).not_to_have_attribute("data-events", events)
    expect(root).to_have_count(1)
