"""One instance of an experiment: what it is made from, and the problem that this gives."""

import contextlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from engine.errors import InputError
from engine.experiments import catalogue
from engine.experiments.files import File, Shelf
from engine.formats import celar, ctt
from engine.formats.load import EXTENSIONS, read_network
from engine.formats.text import Source
from engine.model.network import CostNetwork
from engine.pops.frequencies import FrequencyProblem
from engine.pops.timetable import TimetableProblem
from engine.reinforcement.files import BY_EXTENSION, kind_of, read_problem
from engine.reinforcement.problems import Bisection, SetPartitioning
from engine.settings import Value, unknown_name

GENERATED = "gen."
PARTITIONS: dict[str, type] = {"bisection": Bisection, "partition": SetPartitioning}


@dataclass(frozen=True, slots=True)
class Instance:
    """`kind` is the type of its problem. It has either `files` or a `generator` and `values`."""

    name: str
    kind: type
    files: tuple[File, ...] = ()
    evidence: File | None = None
    generator: str = ""
    values: Mapping[str, Value] = field(default_factory=dict, compare=False)

    @property
    def identity(self) -> list[str]:
        observed = () if self.evidence is None else (self.evidence,)
        read_as = [name for name, kind in PARTITIONS.items() if kind is self.kind]
        return [self.name, *read_as, *(file.digest for file in (*self.files, *observed))]

    def columns(self) -> dict[str, Value]:
        columns: dict[str, Value] = {"file": self.name}
        if self.evidence is not None:
            columns["evidence"] = self.evidence.name
        if self.generator:
            values = catalogue.GENERATORS[self.generator].settings.parse(self.values).values()
            columns["generator"] = self.generator
            columns |= {GENERATED + name: value for name, value in values.items()}
        return columns

    def carried(self) -> "Instance":
        files = tuple(file.carried() for file in self.files)
        return replace(self, files=files, evidence=self.evidence and self.evidence.carried())

    def problem(self) -> Any:
        if self.generator:
            return catalogue.generate(self.generator, self.values)
        sources = [file.source() for file in self.files]
        if self.kind is FrequencyProblem:
            zipped = len(sources) == 1 and celar.is_zip(sources[0])
            return (
                celar.read_celar_zip(sources[0]) if zipped else celar.read_celar(sources, self.name)
            )
        if self.kind is TimetableProblem:
            return ctt.read_ctt(sources[0])
        for name, kind in PARTITIONS.items():
            if self.kind is kind:
                return read_problem(sources[0], name).problem
        return read_network(sources[0], self.evidence.source() if self.evidence else None)


def generated(generator: str, given: Mapping[str, object]) -> Instance:
    """Named by its generator and the settings that were given."""
    chosen = catalogue.generator_named(generator)
    checked = chosen.settings.parse(given).values()
    values = {name: value for name, value in checked.items() if name in given}
    words = (f"{name}={str(value).lower()}" for name, value in values.items())
    return Instance(" ".join([generator, *words]), chosen.makes, generator=generator, values=values)


def from_file(
    shelf: Shelf, name: str, evidence: str | None = None, problem: str | None = None
) -> Instance:
    """`problem` says whether a file is a `bisection` or a `partition`, if its name does not."""
    files = shelf.files(name)
    if problem is not None and problem not in PARTITIONS:
        raise InputError(unknown_name("problem", problem, PARTITIONS))
    kind = PARTITIONS[problem] if problem else _kind(files[0].source())
    if evidence is not None and kind is not CostNetwork:
        raise InputError("only a graphical model takes evidence", name)
    return Instance(name, kind, files, None if evidence is None else shelf.files(evidence)[0])


def check_file(file: File) -> None:
    """Raise what is wrong with a file whose extension says what it is. Others need their company:
    evidence its model, a CELAR file the other three, and a plain list its `problem`."""
    source = file.source()
    if source.extension in (*EXTENSIONS, *BY_EXTENSION, ".ctt", ".zip"):
        Instance(file.name, _kind(source), (file,)).problem()


def _kind(source: Source) -> type:
    if celar.is_zip(source) or celar.part_of(source.name):
        return FrequencyProblem
    if source.extension in BY_EXTENSION:
        return PARTITIONS[BY_EXTENSION[source.extension]]
    # What is wrong inside a file is for its reader to say.
    with contextlib.suppress(InputError):
        if ctt.is_timetable(source):
            return TimetableProblem
        if source.extension not in EXTENSIONS and (kind := kind_of(source)):
            return PARTITIONS[kind]
    return CostNetwork
