"""Holds a merge to its two sides: to each it should add the other's changes, and nothing else."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cdevo.diff.result import Change

Key = tuple[str, str]


class Side(NamedTuple):
    name: str
    made: Sequence[Change]
    """From the merge base to this side."""
    received: Sequence[Change]
    """From this side to the merge."""


class Stray(NamedTuple):
    seen_from: int
    """The side whose comparison with the merge shows it."""
    reason: str


def find_strays(sides: Sequence[Side]) -> list[Stray]:
    """The gravest first."""
    names = _CommonNames([change for side in sides for change in side.made])
    made = [{names.key(it): it for it in side.made} for side in sides]
    received = [{names.key(it): it for it in side.received} for side in sides]
    return [*_impossible(sides), *_lost(sides, made, received), *_new(made, received)]


def _impossible(sides: Sequence[Side]) -> Iterator[Stray]:
    found = [[it for it in side.received if it.kind == "impossible"] for side in sides]
    if all(found):
        yield Stray(0, f"{found[0][0].brief}, although each side allowed it")


def _lost(sides: Sequence[Side], made: list[dict[Key, Change]], received: list[dict[Key, Change]]) -> Iterator[Stray]:
    for ours, theirs in ((0, 1), (1, 0)):
        for key, change in made[ours].items():
            is_kept = key not in received[ours] if key in made[theirs] else key in received[theirs]
            if not is_kept and change.effect != "none" and change.kind != "impossible":
                yield Stray(ours, f"the merge loses a change of {sides[ours].name}: {change.brief}")


def _new(made: list[dict[Key, Change]], received: list[dict[Key, Change]]) -> Iterator[Stray]:
    """An edit that had no effect on its own side is new if it has one in the merge."""
    for ours, theirs in ((0, 1), (1, 0)):
        for key, change in received[ours].items():
            origin = None if key in made[ours] else made[theirs].get(key)
            if change.effect != "none" and not origin:
                yield Stray(ours, f"neither side of the merge made this change: {change.brief}")
            elif change.effect != "none" and origin and origin.effect == "none":
                yield Stray(ours, f"on neither side of the merge did this change the meaning: {change.brief}")


class _CommonNames:
    """One side's edit is still the same edit when the other side renamed or moved its subject."""

    def __init__(self, changes: Sequence[Change]) -> None:
        self._renamed = {it.renamed_from: it.subject for it in changes if it.renamed_from}
        self._moved = {it.subject.rpartition(".")[2] for it in changes if it.kind == "moved"}

    def key(self, change: Change) -> Key:
        subject = self._renamed.get(change.subject, change.subject)
        owner, _, member = subject.rpartition(".")
        subject = f"{self._renamed[owner]}.{member}" if owner in self._renamed else subject
        subject = self._renamed.get(subject, subject)
        return change.kind, f"*.{member}" if owner and member in self._moved else subject
