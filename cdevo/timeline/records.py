"""Findings as JSON text, for the cache."""

import json
from dataclasses import is_dataclass
from typing import Any

from cdevo.diagram.model import Notice
from cdevo.diff.result import Comparison, Direction, Reason, Witness
from cdevo.semantics.objects import Link, Object, Value
from cdevo.timeline.analysis import Finding, Reading
from cdevo.timeline.entry import Size


def encode(finding: Finding) -> str:
    """Every tuple and dataclass becomes an array of its fields."""
    return json.dumps(finding, default=_fields, separators=(",", ":"))


def decode(text: str) -> Finding:
    old, new, comparison = json.loads(text)
    return Finding(old and _reading(old), _reading(new), comparison and _comparison(*comparison))


def _fields(value: object) -> list[object]:
    assert is_dataclass(value)
    return list(vars(value).values())


def _reading(fields: list[Any]) -> Reading:
    return Size(*fields) if len(fields) == len(Size._fields) else Notice(*fields)


def _comparison(
    removed: Any,
    added: Any,
    scope: Any,
    abstraction: Any,
    world: Any,
    not_compared: Any,
    layout: Any,
    notices: Any,
    *paths: str,
) -> Comparison:
    located = tuple((version, Notice(*notice)) for version, notice in notices)
    directions = _direction(*removed), _direction(*added)
    return Comparison(*directions, scope, abstraction, world, tuple(not_compared), layout, located, *paths)


def _direction(status: Any, witnesses: Any, more: Any, note: Any, impossible: Any) -> Direction:
    return Direction(status, tuple(_witness(*witness) for witness in witnesses), more, note, _reasons(impossible))


def _witness(objects: Any, links: Any, reasons: Any, mirrored: Any, one_key: Any) -> Witness:
    return Witness(
        tuple(
            Object(name, class_name, tuple((role, _value(*value)) for role, value in attributes))
            for name, class_name, attributes in objects
        ),
        tuple(Link(*link) for link in links),
        _reasons(reasons),
        tuple((role, opposite) for role, opposite in mirrored),
        tuple(one_key),
    )


def _value(type_: str, constant: str | None, qualifiers: list[str], written: str) -> Value:
    return Value(type_, constant, tuple(qualifiers), written)


def _reasons(reasons: Any) -> tuple[Reason, ...]:
    return tuple(Reason(message, tuple(objects), *rest) for message, objects, *rest in reasons)
