"""How alike two names are."""

import re
from functools import lru_cache

SIMILAR = 0.6
_WORD = re.compile(r"[^\W\d_a-z]+(?![a-z])|[^\W\d_][^\W\d_A-Z]*")


def name_likeness(first: str, second: str) -> float:
    """From 0 to 1. Names that differ only in a number, like `line1` and `line2`, are siblings and not alike."""
    (our_words, our_pairs), (their_words, their_pairs) = _parts(first), _parts(second)
    if our_words == their_words:
        our_digits, their_digits = re.findall(r"\d+", first), re.findall(r"\d+", second)
        return 0.0 if our_digits and their_digits and our_digits != their_digits else 1.0
    if not our_words or not their_words:
        return 0.0
    overlap = 2 * len(our_pairs & their_pairs) / (len(our_pairs) + len(their_pairs))
    is_extension = set(our_words) <= set(their_words) or set(their_words) <= set(our_words)
    return max(overlap, SIMILAR + overlap / 4) if is_extension else overlap


@lru_cache(maxsize=4096)
def _parts(name: str) -> tuple[tuple[str, ...], frozenset[str]]:
    """Its words, and its pairs of neighbouring letters."""
    words = tuple(word.lower() for word in _WORD.findall(name))
    letters = f" {''.join(words)} "
    return words, frozenset(letters[at : at + 2] for at in range(len(letters) - 1))
