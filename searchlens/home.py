"""Where `app.py`, `pages`, `engine` and `viz` are: inside an installed package, or beside it."""

import sys
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
HOME = _PACKAGE / "bundle" if (_PACKAGE / "bundle").is_dir() else _PACKAGE.parent


def put_on_path() -> None:
    if sys.path[:1] != [str(HOME)]:
        sys.path.insert(0, str(HOME))
