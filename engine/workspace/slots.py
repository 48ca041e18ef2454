"""The places in which the dashboard holds uploads, and how the files in each are read.

A slot's name and options are written into workspaces, so changing one needs a migration.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, TypeVar

from engine.epp.requests import Baskets
from engine.errors import InputError
from engine.experiments.files import File
from engine.experiments.journal import read_results
from engine.formats.load import read_network
from engine.formats.requests import LAYOUTS, read_baskets
from engine.formats.text import Source
from engine.pops.catalogue import read_problem as read_pie_problem
from engine.reinforcement.files import read_problem as read_learning_problem
from engine.settings import unknown_name

T = TypeVar("T")


class Original(NamedTuple):
    """A file as it arrived. Unlike a `Source`, it never holds on to its unpacked text."""

    name: str
    data: bytes

    def source(self) -> Source:
        return Source(self.name, self.data)


@dataclass(frozen=True)
class Upload:
    """At least one file, and the texts that go with them, such as their layout."""

    files: tuple[Original, ...]
    options: Mapping[str, str] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.files[-1].name

    def source(self) -> Source:
        return self.files[-1].source()

    def sources(self) -> Sequence[Source]:
        return [file.source() for file in self.files]


@dataclass(frozen=True)
class Slot(Generic[T]):
    name: str
    read: Callable[[Upload], T]


def _baskets(upload: Upload) -> Baskets:
    layout = upload.options.get("layout", next(iter(LAYOUTS)))
    if layout not in LAYOUTS:
        raise InputError(unknown_name("layout", layout, LAYOUTS), upload.name)
    return read_baskets(upload.source(), layout)


def _as_typed(upload: Upload) -> str:
    """A specification may be kept half written, so nothing in it is refused."""
    return upload.files[-1].data.decode(errors="replace")


MODEL = Slot("model.file", lambda upload: read_network(upload.source()))
PIE = Slot("pie.files", lambda upload: read_pie_problem(upload.sources()))
REQUESTS = Slot("epp.requests", _baskets)
BASKETS = Slot("shop.baskets", _baskets)
EDGES = Slot("rl.edges", lambda upload: read_learning_problem(upload.source(), "bisection"))
SUBSETS = Slot("rl.subsets", lambda upload: read_learning_problem(upload.source(), "partition"))
SPECIFICATION = Slot("exp.specification", _as_typed)
INSTANCES = Slot("exp.files", lambda upload: {file.name: File.of(*file) for file in upload.files})
RESULTS = Slot("exp.loaded", lambda upload: read_results(upload.source()))

_EVERY: tuple[Slot[Any], ...] = (
    MODEL, PIE, REQUESTS, BASKETS, EDGES, SUBSETS, SPECIFICATION, INSTANCES, RESULTS,
)  # fmt: skip
SLOTS = {slot.name: slot for slot in _EVERY}
