"""The short texts on the boxes and lines of an excerpt."""

import re
from collections.abc import Iterable, Iterator

from cdevo.diagram.model import End, Type
from cdevo.diagram.syntax import MANY
from cdevo.diff.excerpt import LineEnd, Relation, Row
from cdevo.diff.members import Member


def both(before: str, after: str) -> str:
    return before if before == after else f"{before} → {after}"


def short_type(type_name: str) -> str:
    """Packages would double the width of a box."""
    return re.sub(r"[\w$]+\.(?=[^\W\d])", "", type_name)


def retyped(before: str, after: str) -> str:
    is_only_the_package = before != after and short_type(before) == short_type(after)
    return both(before, after) if is_only_the_package else both(short_type(before), short_type(after))


def rows_of(texts: list[str], limit: int) -> Iterator[Row]:
    shown: Iterable[str] = texts if len(texts) <= limit + 1 else [*texts[:limit], f"… {len(texts) - limit} more"]
    return map(Row, shown)


def nature(type_: Type) -> str:
    if type_.external:
        return "external"
    kind = "abstract" if type_.abstract else type_.kind
    return f"{kind}, singleton".removeprefix("class, ") if type_.singleton else kind


def bounds_at(member: Member, end: End) -> str:
    """A whole without a multiplicity is required."""
    return "[1]" if member.whole is end and end.multiplicity is None else str(end.bounds)


def form_of(member: Member) -> tuple[str, str]:
    ways = {(True, True): "both ways", (False, True): f"to {member.far.type}", (True, False): f"to {member.owner}"}
    kind = f"part of {member.whole.type}" if member.whole else "association"
    return ways.get((member.near.navigable, member.far.navigable), "no way"), kind


def relation_of(member: Member) -> Relation:
    def line_end(end: End, opposite: End) -> LineEnd:
        bounds = bounds_at(member, end)
        label = f"{end.role} {bounds}" if end.navigable else "" if bounds == str(MANY) else bounds
        if member.whole is end:
            return LineEnd(end.type, label, "diamond")
        return LineEnd(end.type, label, "arrow" if end.navigable and not opposite.navigable else "")

    return Relation(line_end(member.near, member.far), line_end(member.far, member.near))
