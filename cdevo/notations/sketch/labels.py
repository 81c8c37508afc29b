"""Reads multiplicities and roles as people write them at the end of a line."""

import re
from functools import lru_cache
from typing import NamedTuple

from cdevo.diagram.limits import MAX_MULTIPLICITY
from cdevo.diagram.syntax import MANY, ONE, Extra, Multiplicity

VISIBILITIES = {"+": "public", "-": "private", "#": "protected", "~": "package", "/": "derived"}

_BOUND = r"(?:\d+|\*|[nm]|many)"
_COUNT = re.compile(
    rf"(?<![^\s\[(:])\[?({_BOUND}(?:\s*(?:\.+|…|-|–|,|to)\s*{_BOUND})*\+?)\]?(?![^\s\])])", re.IGNORECASE
)
_MARKUP = re.compile(r"</?(?:[bius]|color|size|font|back|del|strike|sub|sup|plain|w)(?:[:\s][^<>]*)?>|<[&$][^<>]*>")
_CREOLE = re.compile(r"(?<![\w*])(\*\*|\"\"|//|~~)(?=\S)(.+?)\1(?![\w*])")
_MAY_BE_MARKUP = re.compile(r"[<\\]|([^a-zA-Z0-9\s])\1")


class Label(NamedTuple):
    multiplicity: Multiplicity | None = None
    role: str = ""
    extras: tuple[Extra, ...] = ()
    doubtful: str = ""
    """What looks like a multiplicity, and cannot be read as one."""


def plain(text: str) -> str:
    """Without markup, line breaks and runs of spaces."""
    if not _MAY_BE_MARKUP.search(text):
        return " ".join(text.split())
    if "<" in text:
        text = _MARKUP.sub("", re.sub(r"<br\s*/?>", " ", text))
    return " ".join(re.sub(r"\\[nlrt]", " ", _CREOLE.sub(r"\2", text)).split())


@lru_cache(maxsize=4096)
def read_label(text: str) -> Label:
    text = plain(text).replace("~*", "*")
    if text.lower() == "one":
        return Label(ONE)
    extras = [Extra("constraint", it.replace(" ", "")) for it in re.findall(r"\{[^{}]*\}|<<[^<>]*>>", text)]
    text = re.sub(r"\{[^{}]*\}|<<[^<>]*>>", " ", text)
    count = _COUNT.search(text)
    role = " ".join((text[: count.start()] + " " + text[count.end() :] if count else text).split()).strip(" :()")
    while role[:1] in VISIBILITIES and role:
        extras.append(Extra("modifier", VISIBILITIES[role[0]]))
        role = role[1:].lstrip()
    multiplicity = read_multiplicity(count[1]) if count else None
    doubtful = count[1] if count and not multiplicity else ""
    if role and not (role[0].isalpha() or role[0] in "_$"):
        multiplicity, role, doubtful = None, "", text.strip()
    extras += [Extra("multiplicity", doubtful)] if doubtful else []
    return Label(multiplicity, as_role(role), tuple(extras), doubtful)


def read_multiplicity(text: str) -> Multiplicity | None:
    text = re.sub(r"many|[nm]", "*", text.lower().replace(" ", ""))
    if text == "*":
        return MANY
    found = re.fullmatch(r"(\d{1,19})(?:(\+)|(?:\.\.+|…|-|–|to)(\d{1,19}|\*))?", text)
    if not found or text == "0":
        return None
    lower = int(found[1])
    upper = None if found[2] or found[3] == "*" else int(found[3] or lower)
    return (
        Multiplicity(lower, upper)
        if lower <= (MAX_MULTIPLICITY if upper is None else upper) <= MAX_MULTIPLICITY
        else None
    )


def as_role(text: str) -> str:
    """Angle brackets in a role are taken; see semantics/compartments.py."""
    return text.replace("<", "‹").replace(">", "›")
