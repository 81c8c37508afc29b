"""Keeps Markdown short enough to post."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

# GitHub refuses a comment of more than 65,536 characters. Counting bytes is safe however it counts them.
MAX_BYTES = 65_000
_ROOM_FOR_NOTES = 500


class Part(NamedTuple):
    """A stretch of text in two lengths. Each ends with what separates it from the next."""

    brief: str
    full: str


def fixed(text: str) -> Part:
    return Part(text, text)


def size_of(text: str) -> int:
    return len(text.encode())


def fitted(parts: Sequence[Part], note: Callable[[int, int], str], budget: int = MAX_BYTES) -> str:
    """Keeps as many parts as fit in brief, then gives the first of them in full.

    `note` says what is missing, given how many parts were dropped and how many shortened.
    """
    if sum(size_of(part.full) for part in parts) <= budget:
        return "".join(part.full for part in parts)
    room = budget - _ROOM_FOR_NOTES
    kept = []
    for part in parts:
        if size_of(part.brief) > room:
            break
        room -= size_of(part.brief)
        kept.append(part)
    texts = []
    shortened = 0
    for part in kept:
        growth = size_of(part.full) - size_of(part.brief)
        if growth <= room:
            room -= growth
            texts.append(part.full)
        else:
            shortened += 1
            texts.append(part.brief)
    return f"{''.join(texts)}\n_{note(len(parts) - len(kept), shortened)}_\n\n"
