"""Finds a broken limit in a large file's tokens, so that its refusal need not wait until all before it is read."""

import re
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

from cdevo.diagram.limits import MAX_INHERITANCE_DEPTH, MAX_MULTIPLICITY, MAX_NESTING, MAX_TYPES
from cdevo.notations.monticore.associations import KEYWORDS
from cdevo.notations.monticore.tokens import Tokens, is_word

_FEW_TOKENS = 20_000
_KINDS = ("class", "interface", "enum")


def refuse_broken_limits(tokens: Tokens) -> None:
    """It refuses only what the reader would. What it misses, the reader still finds."""
    if len(tokens.words) > _FEW_TOKENS:
        for position, message in _breaches(tokens.words, tokens.source.text):
            raise tokens.source.error(message, tokens.offset_ahead(position))


def _breaches(words: list[str], text: str) -> Iterator[tuple[int, str]]:
    if re.search(r"\d{19}", text):
        yield from ((at, f"this number is above the limit of {MAX_MULTIPLICITY:,}") for at in _large_bounds(words))
    if deep := re.search(rf"(?:< w ){{{MAX_NESTING}}}< w", _shapes(words)):
        yield deep.end() // 2, f"nesting is deeper than the limit of {MAX_NESTING}"
    names = [at + 1 for at, word in enumerate(words[:-3]) if word in _KINDS and _declares(words, at)]
    if len(names) > MAX_TYPES:
        yield names[MAX_TYPES], f"more types than the limit of {MAX_TYPES:,}"
    if len({words[at] for at in names}) == len(names) > MAX_INHERITANCE_DEPTH:
        message = f"inheritance is deeper than the limit of {MAX_INHERITANCE_DEPTH:,}"
        yield from ((at, message) for at in _too_deep(words, names))


def _shapes(words: list[str]) -> str:
    """Two characters for each token."""
    shape_of = {word: "w " if is_word(word) else f"{word[0] if len(word) == 1 else '?'} " for word in set(words)}
    return "".join(map(shape_of.__getitem__, words))


def _declares(words: list[str], at: int) -> bool:
    return words[at - 1] != "." and is_word(words[at + 1]) and words[at + 2] in (";", "{", "extends", "implements", "<")


def _large_bounds(words: list[str]) -> Iterator[int]:
    for at, word in enumerate(words):
        is_large = len(word) > 18 and word.isdecimal() and (len(word) > 30 or int(word) > MAX_MULTIPLICITY)
        if is_large and words[at - 1] in ("[", ".."):
            start = next((it for it in range(at, -1, -1) if words[it] in (";", "{", "}")), 0)
            if words[start + 1] in (*KEYWORDS, "->"):
                yield at


def _too_deep(words: list[str], names: list[int]) -> Iterator[int]:
    """By each type's first supertype."""
    places = {words[at]: at for at in names}
    has_parent = (at for at in names if words[at + 1] == "extends" and words[at + 3 : at + 4] != ["."])
    parents = {words[at]: [words[at + 2]] for at in has_parent if words[at + 2] in places}
    try:
        order = list(TopologicalSorter(parents).static_order())
    except CycleError:
        return
    depths: dict[str, int] = {}
    for name in order:
        depths[name] = 1 + sum(depths[parent] for parent in parents.get(name, ()))
        if depths[name] > MAX_INHERITANCE_DEPTH:
            yield places[name]
