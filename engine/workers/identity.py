"""Whether two calls are the same call: a digest of their functions and arguments."""

import dataclasses
import hashlib
import pickle
from collections.abc import Mapping
from types import FunctionType


class _ByContent(pickle.Pickler):
    """Pickles by content alone, not by identity or by what an object has cached."""

    def persistent_id(self, value: object) -> object:
        if isinstance(value, type):
            return f"{value.__module__}.{value.__qualname__}"
        if isinstance(value, FunctionType):
            enclosed = [cell.cell_contents for cell in value.__closure__ or ()]
            return value.__module__, value.__qualname__, value.__code__.co_firstlineno, enclosed
        if isinstance(fingerprint := getattr(value, "fingerprint", None), str):
            return fingerprint
        if dataclasses.is_dataclass(value):
            return type(value), [getattr(value, field.name) for field in dataclasses.fields(value)]
        if isinstance(value, Mapping):
            return "mapping", list(value.items())
        if isinstance(value, set | frozenset):
            return "set", sorted(value, key=repr)
        return None


class _Sink:
    def __init__(self) -> None:
        self.hash = hashlib.blake2b(digest_size=16)

    def write(self, written: bytes, /) -> None:
        self.hash.update(written)


def digest(value: object) -> str:
    """Equal for equal contents. An object with a `fingerprint` is known by that alone."""
    sink = _Sink()
    pickler = _ByContent(sink, protocol=4)
    pickler.fast = True
    pickler.dump(value)
    return sink.hash.hexdigest()
