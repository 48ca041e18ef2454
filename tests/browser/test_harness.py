"""The checks that every browser test relies on can fail."""

import re

from benchmarks import harness
from tests.browser.dashboard import answer, visit


def test_script_errors_tracebacks_and_outside_requests_are_faults(browser, server):
    # The server's other name stands in for the outside.
    outside = server.replace("127.0.0.1", "localhost")
    with harness.open_tab(browser) as tab:
        tab.page.goto(f"{server}/_stcore/health")
        misbehave = """(outside) => {
            document.body.innerHTML = '<p data-testid="stException">KeyError</p>';
            setTimeout(() => { throw new Error("broken"); });
            return fetch(outside, { mode: "no-cors" }).then(() => "reached", () => "blocked");
        }"""
        assert tab.page.evaluate(misbehave, outside) == "blocked"
        for _ in range(300):
            if len(tab.faults) < 3:
                tab.page.wait_for_timeout(100)
    kinds = sorted(fault.split(":")[0] for fault in tab.faults)
    assert kinds == ["page error", "request outside the server", "traceback"]


def test_a_visit_waits_for_a_widget_whose_code_arrives_after_the_run(page, server):
    def hold_back(route):
        answer(page).wait_for()
        page.wait_for_timeout(2000)
        route.continue_()

    page.route(re.compile(r"/ButtonGroup\.[^/]*js$"), hold_back)
    visit(page, f"{server}/Search")
    assert page.get_by_role("radio", name="Sample").count() == 1
