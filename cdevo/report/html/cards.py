"""A card tells what happened to one diagram in one step. How much it shows depends on the room left on the page."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from markupsafe import Markup

from cdevo.diff.result import Change, Comparison, Witness
from cdevo.report import phrases
from cdevo.report.html.sources import MAX_ROWS, Sources
from cdevo.report.picture import MAX_BOXES

_PAGE_BYTES = 9_300_000
# A card's summary, and its mark on the timeline.
_ROW_BYTES = 1_700
_LARGEST_SHARE = 3


class Detail(NamedTuple):
    """The most that a card shows of each thing."""

    changes: int
    witnesses: int
    classes: int
    rows: int
    boxes: int
    """Of a whole witness. With none, only its offenders are drawn."""


DETAILS = (
    Detail(1_000, 200, 60, MAX_ROWS, MAX_BOXES),
    Detail(500, 60, 40, 800, 12),
    Detail(300, 24, 40, 600, 0),
    Detail(100, 8, 24, 200, 0),
    Detail(30, 3, 12, 80, 0),
    Detail(12, 2, 6, 30, 0),
    Detail(6, 1, 3, 16, 0),
    Detail(3, 0, 0, 0, 0),
    Detail(0, 0, 0, 0, 0),
)


class Example(NamedTuple):
    direction: str
    witness: Witness


class Card:
    def __init__(self, comparison: Comparison | None, sources: Sources, sides: str) -> None:
        """`sides` name the two versions on a command line."""
        self.sides = sides
        self._indexes = {id(change): index for index, change in enumerate(comparison.changes if comparison else ())}
        self.comparison = comparison
        self.sources = sources
        self.examples = list(_examples(comparison)) if comparison else []
        """For each change, its witnesses."""
        tied = {(it.direction, it.witness.model) for examples in self.examples for it in examples}
        found = _found(comparison) if comparison else ()
        self.further = [it for it in found if (it.direction, it.witness.model) not in tied]

    def index_of(self, change: Change) -> int:
        return self._indexes[id(change)]

    def apart_from(self, changes: Sequence[Change], others: Sequence[Change]) -> list[Change]:
        left_out = set(map(self.index_of, others))
        return [change for change in changes if self.index_of(change) not in left_out]

    def examples_within(self, detail: Detail) -> list[list[Example]]:
        """Of each change, and last the further ones."""
        room = detail.witnesses
        kept = []
        for examples in (*self.examples, self.further):
            kept.append(examples[:room])
            room -= len(kept[-1])
        return kept

    def has_more_witnesses(self, detail: Detail) -> bool:
        is_cut = sum(map(len, (*self.examples, self.further))) > detail.witnesses
        return is_cut or bool(self.comparison and (self.comparison.removed.more or self.comparison.added.more))

    def estimate(self, detail: Detail) -> int:
        """Bytes, on the low side."""
        witnesses = [it.witness for examples in self.examples_within(detail) for it in examples]
        classes = len(self.comparison.excerpt.classifiers) if self.comparison else 0
        return (
            250 * min(len(self.examples), detail.changes)
            + sum(700 + 300 * min(len(it.objects), detail.boxes) for it in witnesses)
            + 400 * min(classes, detail.classes)
            + 60 * min(sum(len(view.rows) for view in self.sources.views), detail.rows)
        )


class Budget:
    """Shares out the bytes of a page. What a small card leaves, later ones may use."""

    def __init__(self, cards: int, reserved: int = 0) -> None:
        self._cards = cards
        self._bytes = _PAGE_BYTES - _ROW_BYTES * cards - reserved

    def fitted(self, card: Card, render: Callable[[Card, Detail], Markup]) -> Markup:
        share = self._bytes / max(1, self._cards)
        # A large card may borrow, as long as that leaves each later one most of its share.
        allowance = min(_LARGEST_SHARE * share, share * (1 + (self._cards - 1) / 20))
        fitting: Sequence[Detail] = [it for it in DETAILS if card.estimate(it) <= allowance] or DETAILS[-1:]
        for detail in fitting:
            body = render(card, detail)
            if len(body.encode()) <= allowance:
                break
        self._cards -= 1
        self._bytes -= len(body.encode())
        return body


def _found(comparison: Comparison) -> Iterator[Example]:
    for name in phrases.HEADINGS:
        yield from (Example(name, it) for it in phrases.shown_witnesses(comparison, name).witnesses)


def _examples(comparison: Comparison) -> Iterator[list[Example]]:
    """A rename has no witness of its own, but one of the comparison's may show it."""
    found = [Example(name, it) for name, direction in phrases.directions(comparison) for it in direction.witnesses]
    for index, change in enumerate(comparison.changes):
        own = [Example(name, it) for name, it in (("removed", change.removed), ("added", change.added)) if it]
        yield own or [it for it in found if index in it.witness.changes][:1]
