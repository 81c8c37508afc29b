"""Lists the edits between two versions whose names are aligned. What an edit does to the meaning is found later."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from cdevo.diagram.model import Diagram, Type
from cdevo.diagram.syntax import MANY
from cdevo.diff.changes import sentences
from cdevo.diff.changes.matching import Match, Matching
from cdevo.diff.changes.sentences import Sentence
from cdevo.diff.members import Member
from cdevo.diff.result import Side
from cdevo.semantics.hierarchy import ancestors, are_related
from cdevo.semantics.stand_ins import is_stand_in

Aspect = Literal["whole", "owner", "type", "bounds", "navigation", "composition", "needs whole", "form"]


@dataclass(eq=False)
class Edit:
    kind: str
    subject: str
    sentence: Sentence
    old_line: int | None
    new_line: int | None
    types: set[str] = field(default_factory=set)
    """Those that it concerns or mentions."""
    renamed_from: str | None = None


class Touch(NamedTuple):
    """An edit to some aspect of a member."""

    edit: Edit
    aspect: Aspect
    end: str | None = None
    """For bounds: the role of the end, or "" for one that cannot be navigated."""


class Edits:
    def __init__(self, old: Diagram, new: Diagram) -> None:
        self.diagrams: dict[Side, Diagram] = {"old": old, "new": new}
        self.matching = Matching(old, new)
        self._edited_matches = self.matching.matches[self.matching.unedited :]
        self.all: list[Edit] = []
        self.positions: dict[Edit, int] = {}
        self.of_type: dict[tuple[str, str], Edit] = {}
        """By the type and `existence`, `singleton`, `supertypes` or `.CONSTANT`."""
        self.of_member: dict[tuple[Side, int], list[Touch]] = defaultdict(list)
        self._shared: dict[tuple[object, ...], Edit] = {}
        self._list_types()
        self._list_constants()
        self._list_moves()
        for match in self._edited_matches:
            self._list_differences(match)
        self._list_unmatched("new", self.matching.came.values(), "added", "gains")
        self._list_unmatched("old", self.matching.went.values(), "removed", "loses")

    @cached_property
    def counterparts(self) -> dict[tuple[Side, int], list[tuple[Member, Member]]]:
        found: dict[tuple[Side, int], list[tuple[Member, Member]]] = defaultdict(list)
        for old, new in self.matching.matches:
            found["old", old.number].append((old, new))
            found["new", new.number].append((new, old))
        return found

    def add(self, edit: Edit) -> Edit:
        self.positions[edit] = len(self.all)
        self.all.append(edit)
        return edit

    def _declared(self, side: Side) -> dict[str, Type]:
        return {name: it for name, it in self.diagrams[side].types.items() if not it.external and not is_stand_in(name)}

    def _list_types(self) -> None:
        before, after = self._declared("old"), self._declared("new")
        for name, new in after.items():
            if name in before:
                self._list_type_differences(before[name], new)
        self._list_lone_types("new", [it for name, it in after.items() if name not in before], before)
        self._list_lone_types("old", [it for name, it in before.items() if name not in after], after)

    def _list_lone_types(self, side: Side, types: list[Type], others: dict[str, Type]) -> None:
        """A type that only one version declares is one edit, with the members that bind no other type."""
        unmatched = self.matching.came if side == "new" else self.matching.went
        other_types = self.diagrams["old" if side == "new" else "new"].types
        own: dict[str, list[Member]] = defaultdict(list)
        for member in unmatched.values():
            binds_far_end = member.near.navigable or member.near.bounds != MANY or member.whole is member.near
            if not (binds_far_end and member.far.type in others):
                own[member.owner].append(member)
        for type_ in types:
            members, is_mentioned = own[type_.name], type_.name in other_types
            if side == "new":
                edit = Edit(
                    "class-added", type_.name, sentences.type_added(type_, members, is_mentioned), None, type_.line
                )
            else:
                edit = Edit(
                    "class-removed", type_.name, sentences.type_removed(type_, members, is_mentioned), type_.line, None
                )
            edit.types = {type_.name, *type_.supertypes}.union(*(member.named_types for member in members))
            self.of_type[type_.name, "existence"] = self.add(edit)
            for member in members:
                self.of_member[side, member.number].append(Touch(edit, "whole"))

    def _list_type_differences(self, old: Type, new: Type) -> None:
        def note(kind: str, aspect: str, sentence: Sentence, *mentioned: str) -> None:
            edit = Edit(kind, new.name, sentence, old.line, new.line, {new.name, *mentioned})
            self.of_type[new.name, aspect] = self.add(edit)

        if (old.kind, old.abstract) != (new.kind, new.abstract):
            note("abstract", "existence", sentences.nature(old, new))
        if old.singleton != new.singleton:
            note("singleton", "singleton", sentences.singleton(new))
        gained = [name for name in new.supertypes if name not in old.supertypes]
        lost = [name for name in old.supertypes if name not in new.supertypes]
        if gained or lost:
            parents = [self.diagrams["new" if gained else "old"].types[name] for name in gained or lost]
            implements = new.kind != "interface" and all(parent.kind == "interface" for parent in parents)
            sentence = sentences.supertypes(new.name, "implements" if implements else "extends", gained, lost)
            note("supertypes", "supertypes", sentence, *gained, *lost)

    def _list_constants(self) -> None:
        old_types = self._declared("old")
        enums = [(old_types[name], it) for name, it in self._declared("new").items() if name in old_types]
        enums = [(old, new) for old, new in enums if old.kind == new.kind and old.constants != new.constants]
        lost = [(old, name) for old, new in enums for name in old.constants if name not in new.constants]
        for old, new in enums:
            for name in (it for it in new.constants if it not in old.constants):
                source = next((enum for enum, constant in lost if constant == name), None)
                edit = Edit(
                    "constant-added",
                    f"{new.name}.{name}",
                    sentences.constant(new.name, name, "gains"),
                    None,
                    new.line_of(name),
                    {new.name},
                )
                if source:
                    lost.remove((source, name))
                    edit.kind, edit.sentence = "moved", sentences.moved(name, "", [source.name], [new.name])
                    edit.old_line, edit.types = source.line_of(name), {source.name, new.name}
                    self.of_type[source.name, f".{name}"] = edit
                self.of_type[new.name, f".{name}"] = self.add(edit)
        for old, name in lost:
            sentence = sentences.constant(old.name, name, "loses")
            edit = Edit("constant-removed", f"{old.name}.{name}", sentence, old.line_of(name), None, {old.name})
            self.of_type[old.name, f".{name}"] = self.add(edit)

    def _list_moves(self) -> None:
        """Pulling one member up from several classes, or pushing it down to several, is one edit."""
        moves = [field for match in self._edited_matches for field in _both_ways(match) if self._is_move(field)]
        sources: dict[int, int] = defaultdict(int)
        for move in moves:
            sources[move.new.number] += 1
        groups: dict[tuple[object, ...], list[Match]] = defaultdict(list)
        for move in moves:
            is_pulled_up = sources[move.new.number] > 1
            groups[move.new.role, is_pulled_up, (move.new if is_pulled_up else move.old).number].append(move)
        for group in groups.values():
            old, new = group[0]
            sides = [list(dict.fromkeys(it.owner for it in side)) for side in zip(*group, strict=True)]
            sentence = sentences.moved(new.role, self._way(old.owner, new.owner), *(sorted(side) for side in sides))
            edit = self.add(Edit("moved", new.subject, sentence, old.line, new.line, {*sides[0], *sides[1]}))
            for move in group:
                self._touch(move, Touch(edit, "owner"))

    def _is_move(self, match: Match) -> bool:
        """At an end that both owns a field and is held in one, a new type is a move if it is a relative."""
        old, new = match
        if old.owner == new.owner or not (old.far.navigable or new.far.navigable):
            return False
        is_held = old.near.navigable and new.near.navigable
        return not is_held or are_related(old.owner, new.owner, self.diagrams.values())

    def _way(self, source: str, target: str) -> str:
        if any(target in ancestors(diagram, source) for diagram in self.diagrams.values()):
            return "up "
        return "down " if any(source in ancestors(diagram, target) for diagram in self.diagrams.values()) else ""

    def _list_differences(self, match: Match) -> None:
        old, new = match
        if old.attribute and new.attribute and _spelled_alike(old, new):
            return
        touches_before = len(self.of_member["new", new.number])
        for way in _both_ways(match):
            self._list_end_differences(way)
        if (old.near.navigable, old.far.navigable) != (new.near.navigable, new.far.navigable):
            self._note(match, "navigation", "navigation", sentences.navigation(old, new))
        if (bool(old.whole), old.whole is old.near) != (bool(new.whole), new.whole is new.near):
            self._note(match, "composition", "composition", sentences.composition(old, new))
        if bool(old.attribute) != bool(new.attribute) and len(self.of_member["new", new.number]) == touches_before:
            self._note(match, "form", "form", sentences.form(new))

    def _list_end_differences(self, way: Match) -> None:
        """Of the far end. Where it can be navigated in only one version, that edit covers its multiplicity too."""
        old, new = way
        is_field = old.far.navigable and new.far.navigable
        is_moved = self._is_move(Match(old.reversed(), new.reversed()))
        is_retyped = is_field and not is_moved and not old.holds_the_same_as(new)
        if is_retyped:
            self._note(way, "type", "type", sentences.retyped(old, new))
        elif is_field and old.role != new.role:
            self._note(way, "role", "navigation", sentences.role(old, new))
        if old.far.navigable != new.far.navigable or (is_retyped and old.attribute and new.attribute):
            return
        if old.bounds != new.bounds or _changes_need_for_whole(way):
            edit = self._note(way, "multiplicity", "bounds", sentences.multiplicity(old, new))
            if _changes_need_for_whole(way):
                self._touch(way, Touch(edit, "needs whole"))

    def _note(self, match: Match, kind: str, aspect: Aspect, sentence: Sentence) -> Edit:
        """Several matches may show one edit, where members were merged or split."""
        old, new = match
        subject = new.subject if new.far.navigable else new.reversed().subject
        keys: list[tuple[object, ...]] = [(kind, "new", new.number, sentence)]
        if kind == "navigation":
            keys = [(kind, "new", new.number), (kind, "old", old.number)]
        edit = next((self._shared[key] for key in keys if key in self._shared), None)
        edit = edit or self.add(Edit(kind, subject, sentence, old.line, new.line, old.named_types | new.named_types))
        self._shared |= dict.fromkeys(keys, edit)
        for side, member in zip(self.diagrams, match, strict=True):
            end = member.role if member.far.navigable else ""
            self.of_member[side, member.number].append(Touch(edit, aspect, end if aspect == "bounds" else None))
        return edit

    def _touch(self, match: Match, touch: Touch) -> None:
        self.of_member["old", match.old.number].append(touch)
        self.of_member["new", match.new.number].append(touch)

    def _list_unmatched(self, side: Side, members: Iterable[Member], event: str, verb: str) -> None:
        types = self.diagrams[side].types
        other_types = self.diagrams["old" if side == "new" else "new"].types
        for member in members:
            if self.of_member[side, member.number] or (member.attribute and types[member.owner].external):
                continue
            if member.near.navigable and member.owner not in other_types:
                member = member.reversed()
            kind = f"{'attribute' if member.attribute else 'association'}-{event}"
            old_line, new_line = (None, member.line) if side == "new" else (member.line, None)
            edit = Edit(kind, member.subject, sentences.member(member, verb), old_line, new_line, member.named_types)
            self.of_member[side, member.number].append(Touch(self.add(edit), "whole"))


def _both_ways(match: Match) -> Iterator[Match]:
    yield match
    yield Match(match.old.reversed(), match.new.reversed())


def _changes_need_for_whole(way: Match) -> bool:
    old, new = way
    stays_whole = old.whole is old.far and new.whole is new.far
    return stays_whole and (old.far.multiplicity is None) != (new.far.multiplicity is None)


def _spelled_alike(old: Member, new: Member) -> bool:
    """The attribute was not edited, even if its type's name now means something that was declared or dropped."""
    assert old.attribute and new.attribute
    changed_nature = isinstance(old.attribute.element, str) != isinstance(new.attribute.element, str)
    return old.attribute.written == new.attribute.written and changed_nature
