"""The part of a class diagram that changed, with both versions on it. Reports draw it."""

from typing import Literal, NamedTuple

Mark = Literal["", "added", "removed", "changed"]


class Row(NamedTuple):
    """An attribute or a constant."""

    text: str
    mark: Mark = ""
    changes: tuple[int, ...] = ()
    """By their index in the comparison's list, as everywhere here."""


class Classifier(NamedTuple):
    name: str
    title: str
    stereotype: str
    mark: Mark
    rows: tuple[Row, ...]
    changes: tuple[int, ...]
    is_needed: bool
    """It changed, or a line to it did. The others are neighbours."""


class LineEnd(NamedTuple):
    type: str
    label: str = ""
    head: Literal["", "arrow", "triangle", "diamond"] = ""


class Relation(NamedTuple):
    """An association, or with a triangle at its `target` an inheritance."""

    source: LineEnd
    target: LineEnd
    mark: Mark = ""
    note: str = ""
    changes: tuple[int, ...] = ()
    dashed: bool = False


class Excerpt(NamedTuple):
    classifiers: tuple[Classifier, ...] = ()
    """Those of the gravest changes first, and the neighbours last."""
    relations: tuple[Relation, ...] = ()
    type_count: int = 0
    """Of the two versions together."""
    concerned: tuple[str, ...] = ()
    """The types that a change names, and those that inherit one."""

    def limited(self, count: int) -> "Excerpt":
        kept = {it.name for it in self.classifiers[:count]}
        relations = tuple(it for it in self.relations if it.source.type in kept and it.target.type in kept)
        return self._replace(classifiers=self.classifiers[:count], relations=relations)
