"""The public benchmark files, and the rule that nothing is skipped under `.ci/run`."""

import os
from pathlib import Path

import pytest

SHARED_INSTANCES = Path(__file__).resolve().parents[2] / "shared" / "instances"


@pytest.fixture(scope="session")
def shared():
    """The folder `../shared/instances`."""
    if not SHARED_INSTANCES.is_dir():
        pytest.skip("../shared/instances is absent")
    return SHARED_INSTANCES


def forbid_skip(report):
    skipped = report.skipped and not hasattr(report, "wasxfail")
    if skipped and os.environ.get("SEARCHLENS_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"Nothing may be skipped in CI. {report.longrepr[-1]}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return forbid_skip((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    return forbid_skip((yield))
