"""SearchLens: watch search algorithms think."""

from searchlens.home import put_on_path

put_on_path()
