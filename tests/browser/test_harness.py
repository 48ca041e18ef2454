"""The checks that every browser test relies on can fail."""

from benchmarks import harness


def test_script_errors_tracebacks_and_outside_requests_are_faults(browser, server, monkeypatch):
    # One of the server's own addresses stands in for the outside.
    monkeypatch.setattr(harness, "_is_outside", lambda url: url.endswith("/outside"))
    with harness.open_tab(browser) as tab:
        tab.page.goto(f"{server}/_stcore/health")
        tab.page.evaluate("""async () => {
            document.body.innerHTML = '<p data-testid="stException">KeyError</p>';
            setTimeout(() => { throw new Error("broken"); });
            await fetch("/outside").catch(() => {});
        }""")
        for _ in range(300):
            if len(tab.faults) < 3:
                tab.page.wait_for_timeout(100)
    kinds = sorted(fault.split(":")[0] for fault in tab.faults)
    assert kinds == ["page error", "request outside the server", "traceback"]
