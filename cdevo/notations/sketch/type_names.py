"""Reads a type as people write it in a sketch: in the style of any programming language, or in none."""

import re

from cdevo.diagram.limits import MAX_NESTING
from cdevo.diagram.syntax import TypeReference

UNTYPED = "untyped"
COMMON_TYPES = frozenset(
    {"int", "integer", "long", "short", "byte", "float", "double", "decimal", "bigdecimal", "bigint", "uint", "char"}
    | {"int32", "int64", "uint32", "uint64", "float32", "float64", "bool", "boolean", "string", "str", "varchar"}
    | {"date", "datetime", "timestamp", "localdate", "localdatetime", "instant", "uuid", "guid", "number", "text"}
)

_TOKEN = re.compile(r"\s*(\[\s*\]|[<>,\[\]]|\? (?:extends|super) |[^<>,\[\]]+)")
_LOOKALIKES = str.maketrans("<>,[]?.", "‹›;⟦⟧¿·")
_CLOSERS = {"<": ">", "[": "]"}


def read_type(text: str, offset: int) -> TypeReference:
    """What has no structure that can be made out is one opaque name."""
    tokens = [token.strip() for token in _TOKEN.findall(text)][::-1]
    found = _read(tokens, offset, 0)
    return found if found and not tokens else TypeReference(_as_name(text), (), 0, offset)


def _read(tokens: list[str], offset: int, depth: int) -> TypeReference | None:
    if not tokens or not tokens[-1] or tokens[-1][0] in "<>,]" or tokens[-1] == "[" or depth > MAX_NESTING:
        return None
    name = tokens.pop()
    if name.startswith("[") or name in ("? extends", "? super"):
        inner = _read(tokens, offset, depth + 1)
        if inner and name.startswith("["):
            return inner._replace(dimensions=inner.dimensions + 1)
        return inner and TypeReference(name, (inner,), 0, offset)
    arguments = []
    closer = _CLOSERS.get(tokens[-1]) if tokens else None
    while closer and tokens and tokens.pop() != closer:
        argument = _read(tokens, offset, depth + 1)
        if not argument or not tokens or tokens[-1] not in (",", closer):
            return None
        arguments.append(argument)
    dimensions = 0
    while tokens and re.fullmatch(r"\[\s*\]", tokens[-1]):
        tokens.pop()
        dimensions += 1
    return TypeReference(name if name == "?" else _as_name(name), tuple(arguments), dimensions, offset)


def _as_name(text: str) -> str:
    """One word, in which a dot only ever separates a qualifier."""
    text = text.strip().replace("::", ".")
    if re.fullmatch(r"[\w$]+(\.[\w$]+)*", text):
        return text
    return "_".join(text.split()).translate(_LOOKALIKES) or UNTYPED
