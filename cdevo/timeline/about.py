"""Narrows a timeline to the commits that changed one class or field, through renames and inheritance."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from cdevo.diagram.model import Diagram, simple_name
from cdevo.diagram.names import close_name
from cdevo.diagram.renaming import Renaming, renamed
from cdevo.diff.members import Member, members_of
from cdevo.diff.renames.guess import guess_renaming
from cdevo.diff.result import Change
from cdevo.errors import CdevoError
from cdevo.semantics.hierarchy import ancestors
from cdevo.timeline.entry import Entry, Timeline
from cdevo.versions.archive import Address, Archive
from cdevo.versions.outcome import reading_of


class Topic(NamedTuple):
    type: str
    member: str = ""

    def __str__(self) -> str:
        return f"{self.type}.{self.member}" if self.member else self.type


def narrowed(timeline: Timeline, name: str, archive: Archive) -> Timeline:
    """`name` may be any that the class or field has had."""
    steps = [_Step(entry, archive) for entry in timeline.entries]
    sightings = ((at, it) for at, step in enumerate(steps) for it in (step.new, step.old) if it and _topics(it, name))
    start, diagram = next(sightings, (0, None))
    if diagram is None:
        raise _unknown(timeline, name, steps)
    names = set(_topics(diagram, name))
    # Later renames lead forwards from a former name, and all lead back from the latest.
    for step in reversed(steps[: start + (diagram is not steps[start].new)]):
        names = {step.forwards(topic) for topic in names}
    entries = []
    for step in steps:
        names |= {step.forwards(topic) for topic in names if not step.has(topic)}
        if about := [text for topic in sorted(names) for text in step.about(topic)]:
            entries.append(replace(step.entry, about=tuple(dict.fromkeys(about))))
        names = {step.backwards(topic) for topic in names}
    return timeline._replace(entries=entries, about=name)


class _Step:
    def __init__(self, entry: Entry, archive: Archive) -> None:
        self.entry = entry
        self.old, self.new = (_diagram_at(address, archive) for address in entry.addresses)
        self._changes = entry.comparison.changes if entry.comparison else ()
        has_renames = any(it.effect == "renamed" for it in self._changes)
        self._renaming = guess_renaming(self.old, self.new) if self.old and self.new and has_renames else Renaming()
        self._aligned = self.old and renamed(self.old, self._renaming)

    def has(self, topic: Topic) -> bool:
        return bool(self.new and _has(self.new, topic))

    def forwards(self, topic: Topic) -> Topic:
        members = {**self._renaming.roles, **self._renaming.constants}
        owners = ancestors(self.old, topic.type) if self.old else []
        member = next((members[it, topic.member] for it in owners if (it, topic.member) in members), topic.member)
        return Topic(self._renaming.type_name(topic.type), member)

    def backwards(self, topic: Topic) -> Topic:
        type_ = next((before for before, after in self._renaming.types.items() if after == topic.type), topic.type)
        formers = (Topic(type_, member) for _, member in (*self._renaming.roles, *self._renaming.constants))
        return next((it for it in formers if self.forwards(it) == topic), Topic(type_, topic.member))

    def about(self, topic: Topic) -> list[str]:
        """`topic` is in the new names."""
        old, new = self._aligned, self.new
        if not (old and new):
            is_there = self.entry.status in ("added", "deleted") and (it := old or new) and _has(it, topic)
            return [f"{topic} is {'added' if new else 'deleted'} with the diagram"] if is_there else []
        had, has = _has(old, topic), _has(new, topic)
        if not (had or has):
            return []
        related = list(self._related(topic, [old, new]))
        if related or had == has or self.entry.label == "equivalent":
            return [change.brief for change in related]
        return [f"{topic.type} {'gains' if has else 'loses'} {topic.member}" if topic.member else f"{topic} changed"]

    def _related(self, topic: Topic, sides: Sequence[Diagram]) -> Iterator[Change]:
        lineage = {name for side in sides for name in ancestors(side, topic.type)}
        rules = [_rules_of(side, topic) for side in sides]
        members = [it for side in rules for it in side]
        is_reshaped = not _alike(*rules)
        enums = {name for it in members if it.far.navigable for name in it.named_types}
        for change in self._changes:
            owner, _, member = change.subject.rpartition(".")
            if change.kind == "renamed":
                concerns = change.subject in (
                    topic.type,
                    *(it.subject for it in members if it.far.navigable),
                    str(topic),
                )
            elif change.kind == "moved":
                concerns = is_reshaped and any(it.role == member for it in members)
            elif change.kind in ("class-added", "class-removed", "supertypes"):
                is_itself = change.subject == topic.type and (not topic.member or change.kind != "supertypes")
                is_holder = any(it.far.type == change.subject for it in members) and change.kind != "supertypes"
                concerns = is_itself or (is_reshaped and (change.subject in lineage or is_holder))
            elif change.kind in ("abstract", "singleton", "impossible"):
                concerns = not topic.member and change.subject in (
                    lineage if change.kind == "singleton" else [topic.type]
                )
            elif change.kind.startswith("constant"):
                concerns = owner in enums or str(topic) in (owner, change.subject)
            else:
                subjects = {it.subject for it in members} | {it.reversed().subject for it in members}
                is_own = any(it.subject == change.subject for it in members)
                concerns = is_own or (is_reshaped and change.subject in subjects)
            if concerns and change.effect != "none":
                yield change


def _rules_of(diagram: Diagram, topic: Topic) -> list[Member]:
    """Seen from the class: its fields, and for a whole class also the ends that bound how it is held."""
    lineage = set(ancestors(diagram, topic.type))
    ways = (way for it in members_of(diagram) for way in (it, it.reversed()) if way.owner in lineage)
    if topic.member:
        return [it for it in ways if it.far.navigable and it.role == topic.member]
    return [it for it in ways if it.far.navigable or it.whole is it.far or it.bounds != (0, None)]


def _alike(before: list[Member], after: list[Member]) -> bool:
    def shapes(members: list[Member]) -> set[object]:
        return {
            (it.far.navigable and it.role, it.far.type, it.bounds, it.near.navigable, bool(it.whole)) for it in members
        }

    return shapes(before) == shapes(after)


def _has(diagram: Diagram, topic: Topic) -> bool:
    type_ = diagram.types.get(topic.type)
    return bool(type_ and (not topic.member or topic.member in type_.constants or _rules_of(diagram, topic)))


def _topics(diagram: Diagram, name: str) -> list[Topic]:
    """A type's package may be left out."""
    owner, _, member = name.rpartition(".")
    readings = [Topic(name), *([Topic(owner, member)] if owner else [])]
    exact = [it for it in readings if _has(diagram, it)]
    longer = (Topic(full, it.member) for it in readings for full in diagram.types if full.endswith(f".{it.type}"))
    return exact or [it for it in longer if _has(diagram, it)]


def _diagram_at(address: Address | None, archive: Archive) -> Diagram | None:
    reading = reading_of(archive.version(address)) if address else None
    return reading if isinstance(reading, Diagram) else None


class UnknownTopic(CdevoError):
    """No version has the class or field that was asked about."""


def _unknown(timeline: Timeline, name: str, steps: list[_Step]) -> UnknownTopic:
    diagram = next((step.new for step in steps if step.new), None)
    owner = name.rpartition(".")[0]
    hint = None
    if diagram and owner in diagram.types:
        role = close_name(name, [it.role for it in _rules_of(diagram, Topic(owner)) if it.far.navigable])
        hint = role and f"{owner}.{role}"
    elif diagram and (close := close_name(owner or name, diagram.types)):
        hint = f"{close}.{simple_name(name)}" if owner else close
    ending = f"; did you mean {hint}?" if hint else ""
    return UnknownTopic(f"no version of {timeline.path} in {timeline.revisions} has a class or field {name}{ending}")
