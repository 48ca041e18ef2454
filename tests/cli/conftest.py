import json
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def refuse_constant(name):
    raise AssertionError(f"{name} is not JSON")


@pytest.fixture
def run():
    """`run("solve", ...)` is the finished command; `.answer` is its strict JSON, if asked for."""

    def command(*arguments):
        line = [sys.executable, "-m", "searchlens", *map(str, arguments)]
        done = subprocess.run(line, cwd=ROOT, capture_output=True, text=True, timeout=300)
        if "--json" in line and done.returncode == 0:
            done.answer = json.loads(done.stdout, parse_constant=refuse_constant)
        return done

    return command
