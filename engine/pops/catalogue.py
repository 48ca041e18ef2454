"""The problems on offer without a file of one's own, and the reading of uploaded ones."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from engine.formats import celar, ctt
from engine.formats.load import read_network
from engine.formats.text import Source
from engine.pops import generators, puzzles
from engine.pops.spaces import Problem
from engine.samples import FOLDER
from engine.settings import Settings

SAMPLE_FOLDER = FOLDER / "pops"


class Entry(NamedTuple):
    """`build` takes an instance of `settings`, which has no fields for a fixed problem."""

    title: str
    build: Callable[[Any], Problem]
    settings: type[Settings] = Settings


def _timetable(name: str) -> Callable[[Settings], Problem]:
    return lambda _: ctt.read_ctt(Source.from_path(SAMPLE_FOLDER / name))


CATALOGUE = {
    "thessaly": Entry("Map of Thessaly", lambda _: puzzles.thessaly()),
    "map": Entry("Random map", puzzles.random_map, puzzles.MapSettings),
    "queens": Entry("n-queens", puzzles.queens, puzzles.QueensSettings),
    "school": Entry("Small timetable", _timetable("school.ctt")),
    "faculty": Entry("Large timetable", _timetable("faculty.ctt")),
    "timetable": Entry(
        "Random timetable", generators.random_timetable, generators.TimetableSettings
    ),
    "radio": Entry("Radio links", lambda _: celar.load_celar(SAMPLE_FOLDER / "radio")),
    "frequencies": Entry(
        "Random radio links", generators.random_frequencies, generators.FrequencySettings
    ),
}


def read_problem(sources: Sequence[Source]) -> Problem:
    """The last of `sources`, with the latest of its three companions if it is a CELAR file."""
    last = sources[-1]
    if celar.is_zip(last):
        return celar.read_celar_zip(last)
    if celar.part_of(last.name):
        latest = {celar.part_of(source.name): source for source in sources}
        return celar.read_celar([source for part, source in latest.items() if part], "upload")
    return ctt.read_ctt(last) if ctt.is_timetable(last) else read_network(last)
