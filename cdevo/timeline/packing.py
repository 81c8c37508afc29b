"""Outcomes as bytes, for the cache."""

import io
import pickle
import zlib
from dataclasses import is_dataclass
from typing import Any

from cdevo.diagram.imports import ImportedLine
from cdevo.errors import DiagramError
from cdevo.versions.outcome import Outcome


def pack(outcome: Outcome) -> bytes:
    return zlib.compress(pickle.dumps(outcome))


def unpack(packed: bytes) -> Outcome | None:
    try:
        outcome = _RecordsOnly(io.BytesIO(zlib.decompress(packed))).load()
    except (pickle.UnpicklingError, zlib.error, EOFError, AttributeError, ImportError, TypeError):
        return None
    return outcome if isinstance(outcome, Outcome) else None


class _RecordsOnly(pickle.Unpickler):
    """Builds nothing but cdevo's own records, so that a cache file can never run code."""

    def find_class(self, module: str, name: str) -> Any:
        found = super().find_class(module, name) if module.startswith("cdevo.") and "." not in name else None
        is_ours = isinstance(found, type) and found.__module__ == module
        if found and is_ours and (is_dataclass(found) or issubclass(found, tuple | DiagramError | ImportedLine)):
            return found
        raise pickle.UnpicklingError(f"{module}.{name} is not a record")
