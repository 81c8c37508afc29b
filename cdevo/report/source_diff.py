"""The line-by-line difference between two versions of a file."""

import difflib
import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from cdevo.diagram.source import decode

_CONTEXT = 3


class Row(NamedTuple):
    sign: str
    """`+`, `-`, a space for a line that both have, or `@` for lines left out."""
    old_number: int | None
    new_number: int | None
    text: str


def split_lines(text: str) -> list[str]:
    """Lines with their ends, numbered as the reader numbers them."""
    return re.findall(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+", text)


def diff_rows(
    old: list[str], new: list[str], keep_old: Collection[int] = (), keep_new: Collection[int] = ()
) -> Iterator[Row]:
    """The changed lines in their context, and those with the numbers to keep."""
    rows = list(_all_rows(old, new))
    shown = {index for index, row in enumerate(rows) if row.old_number in keep_old or row.new_number in keep_new}
    for index, row in enumerate(rows):
        if row.sign != " ":
            shown.update(range(max(0, index - _CONTEXT), min(len(rows), index + _CONTEXT + 1)))
    for index in sorted(shown):
        if index and index - 1 not in shown:
            yield Row("@", None, None, "")
        yield rows[index]


def unified_diff(old: bytes, new: bytes, old_label: str, new_label: str) -> Iterator[tuple[str, str]]:
    """(sign, line) pairs. A change of encoding or line ends shows too."""
    old_text, new_text = decode(old), decode(new)
    if old == new:
        return
    if old_text is None or new_text is None:
        yield "", f"Binary files {old_label} and {new_label} differ"
        return
    if old_text == new_text:
        yield "", "The text is the same; only its encoding changed."
        return
    crlf_throughout = all(text.count("\r\n") == text.count("\n") or not text for text in (old_text, new_text))
    for line in difflib.unified_diff(split_lines(old_text), split_lines(new_text), old_label, new_label):
        yield line[0], line.rstrip("\r\n") if crlf_throughout else line.removesuffix("\n")
        if not line.endswith(("\n", "\r")):
            yield "", "\\ No newline at end of file"


def _all_rows(old: list[str], new: list[str]) -> Iterator[Row]:
    # Matching is slow, so the lines that both start and end with are set aside first.
    shortest = min(len(old), len(new))
    head = next((index for index in range(shortest) if old[index] != new[index]), shortest)
    tail = next((index for index in range(shortest - head) if old[-1 - index] != new[-1 - index]), shortest - head)
    old_end, new_end = len(old) - tail, len(new) - tail
    middle = difflib.SequenceMatcher(None, old[head:old_end], new[head:new_end]).get_opcodes()
    blocks: list[tuple[str, int, int, int, int]] = [
        ("equal", 0, head, 0, head),
        *((tag, a + head, b + head, c + head, d + head) for tag, a, b, c, d in middle),
        ("equal", old_end, len(old), new_end, len(new)),
    ]
    for tag, old_start, old_stop, new_start, new_stop in blocks:
        if tag == "equal":
            yield from (Row(" ", at + 1, at - old_start + new_start + 1, old[at]) for at in range(old_start, old_stop))
        else:
            yield from (Row("-", at + 1, None, old[at]) for at in range(old_start, old_stop))
            yield from (Row("+", None, at + 1, new[at]) for at in range(new_start, new_stop))
