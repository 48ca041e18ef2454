import sys

import pytest

from searchlens import cli
from tests.formats.specimens import PLAN, UAI


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs `searchlens` on a file, in a folder that holds its companions."""
    monkeypatch.chdir(tmp_path)

    def run(line, name, data):
        companions = PLAN if name.lower().removesuffix(".gz") in PLAN else {}
        for other, text in {"m.uai": UAI, "six.csv": "A,B\nC,D\nE,F\n", **companions}.items():
            if not name.lower().startswith(other):
                (tmp_path / other).write_text(text)
        (tmp_path / name).write_bytes(data)
        monkeypatch.setattr(sys, "argv", ["searchlens", *line.format(name).split()])
        with pytest.raises(SystemExit) as ended:
            cli.main()
        (tmp_path / name).unlink()
        return ended.value.code, *capsys.readouterr()

    return run
