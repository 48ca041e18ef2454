"""A workspace's own copy of a sample, since edits and steps mean nothing on a changed one."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from engine.errors import InputError
from engine.formats.load import read_network
from engine.model.network import CostNetwork
from engine.samples import SAMPLES, Sample
from engine.settings import Value
from engine.workspace.slots import Original


@dataclass(frozen=True)
class SampleCopy:
    """The fields of a `Sample`, with its model and then any evidence as `files`."""

    key: str
    title: str
    files: tuple[Original, ...]
    suggested: Mapping[str, Value]
    names: tuple[str, ...]
    values: tuple[str, ...]

    @classmethod
    def of(cls, sample: Sample) -> "SampleCopy":
        paths: list[Path] = [path for path in (sample.file, sample.evidence) if path]
        files = tuple(Original(path.name, path.read_bytes()) for path in paths)
        return cls(sample.key, sample.title, files, sample.suggested, sample.names, sample.values)

    def is_shipped(self) -> bool:
        """Whether the sample of this key is still the same problem with the same settings."""
        return self.key in SAMPLES and self._content() == self.of(SAMPLES[self.key])._content()

    def _content(self) -> object:
        # Texts, because a checkout may have other line endings and an archive another date.
        texts = [file.source().text for file in self.files]
        return texts, dict(self.suggested), self.names, self.values

    def load(self) -> CostNetwork:
        network = read_network(*(file.source() for file in self.files[:2]))
        if self.names:
            if len(self.names) != len(network.domains):
                raise InputError("the sample has not one name for each variable")
            network = replace(network, variable_names=self.names)
        if self.values:
            if set(network.domains) != {len(self.values)}:
                raise InputError("the sample has not one name for each value")
            network = replace(network, value_names=(self.values,) * len(network.domains))
        return network
