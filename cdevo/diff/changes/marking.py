"""Puts the edits on the diagram: which classes and lines to draw, and how each is marked."""

from collections import defaultdict
from collections.abc import Mapping

from cdevo.diagram.model import Type
from cdevo.diagram.renaming import Renaming
from cdevo.diagram.syntax import MANY
from cdevo.diff.changes.edits import Edit, Edits
from cdevo.diff.changes.labels import both, bounds_at, form_of, nature, relation_of, retyped, rows_of, short_type
from cdevo.diff.changes.matching import Match
from cdevo.diff.excerpt import Classifier, Excerpt, LineEnd, Mark, Relation, Row
from cdevo.diff.members import Member
from cdevo.diff.result import Side
from cdevo.semantics.stand_ins import is_stand_in

_NEIGHBOURS = 4
_BOXES_WITH_NEIGHBOURS = 9
_UNCHANGED_ROWS = 2
_ROWS_OF_A_WHOLE_TYPE = 8
_LINES_WITH_UNCHANGED = 8


def excerpt_of(edits: Edits, renaming: Renaming, order: Mapping[Edit, int]) -> Excerpt:
    """`order` gives each edit, renames included, its index in the list."""
    return _Marker(edits, renaming, order).excerpt() if order else Excerpt()


class _Marker:
    def __init__(self, edits: Edits, renaming: Renaming, order: Mapping[Edit, int]) -> None:
        self._edits = edits
        self._order = order
        self._old, self._new = edits.diagrams["old"].types, edits.diagrams["new"].types
        self._former_types = {after: before for before, after in renaming.types.items()}
        members = {**renaming.roles, **renaming.constants}
        self._former_members = {(renaming.type_name(owner), it): was for (owner, was), it in members.items()}
        self._renames = {edit.subject: index for edit, index in order.items() if edit.kind == "renamed"}
        self._rows: dict[str, list[Row]] = defaultdict(list)
        self._relations: list[Relation] = []
        self._unchanged: list[Member] = []
        self._of_type: dict[str, list[int]] = defaultdict(list)
        for (name, aspect), edit in edits.of_type.items():
            if not aspect.startswith("."):
                self._of_type[name].append(order[edit])
        member_names = {f"{owner}.{name}" for owner, name in self._former_members}
        for edit, index in order.items():
            if edit.kind == "impossible" or (edit.kind == "renamed" and edit.subject not in member_names):
                for name in sorted(edit.types):
                    self._of_type[name].append(index)

    def excerpt(self) -> Excerpt:
        self._mark_members()
        self._mark_constants()
        self._mark_inheritance()
        ranks = {name: min(indexes) for name, indexes in self._of_type.items()}
        for name, rows in self._rows.items():
            ranks[name] = min(ranks.get(name, len(self._order)), *(min(row.changes, default=0) for row in rows))
        changed = set(ranks)
        for relation in self._relations:
            for name in (relation.source.type, relation.target.type):
                ranks[name] = min([ranks.get(name, len(self._order)), *relation.changes])
        needed = sorted((name for name in ranks if not is_stand_in(name)), key=lambda name: (ranks[name], name))
        neighbours, lines = self._surroundings(needed)
        classifiers = [self._classifier(name, name in changed, True) for name in needed]
        classifiers += [self._classifier(name, False, False) for name in neighbours]
        count = sum(not is_stand_in(name) for name in self._old.keys() | self._new.keys())
        relations = tuple(dict.fromkeys([*self._relations, *lines]))
        return Excerpt(tuple(classifiers), relations, count, self._concerned(changed, needed))

    def _indexes(self, side: Side, member: Member) -> tuple[int, ...]:
        touches = self._edits.of_member.get((side, member.number), ())
        renames = (
            [self._renames[it.subject] for it in member.fields() if it.subject in self._renames]
            if self._renames
            else []
        )
        return (*dict.fromkeys(self._order[touch.edit] for touch in touches), *renames)

    def _mark_members(self) -> None:
        matching = self._edits.matching
        settled = 0 if self._renames else matching.unedited
        self._unchanged += (new for _, new in matching.matches[:settled])
        for old, new in matching.matches[settled:]:
            changes = tuple(dict.fromkeys((*self._indexes("old", old), *self._indexes("new", new))))
            stays = old.owner == new.owner and bool(old.attribute) == bool(new.attribute)
            if not changes:
                self._unchanged.append(new)
            elif stays and old.attribute and new.attribute:
                text = f"{self._role(new)}: {retyped(old.attribute.written, new.attribute.written)}"
                self._rows[new.owner].append(Row(text, "changed", changes))
            elif stays and old.far.type == new.far.type:
                self._relations.append(self._changed_relation(Match(old, new), changes))
            else:
                self._add_whole(old, "removed", changes)
                self._add_whole(new, "added", changes)
        for member in matching.went.values():
            self._add_whole(member, "removed", self._indexes("old", member))
        for member in matching.came.values():
            self._add_whole(member, "added", self._indexes("new", member))

    def _add_whole(self, member: Member, mark: Mark, changes: tuple[int, ...]) -> None:
        if changes and member.attribute:
            self._rows[member.owner].append(
                Row(f"{member.role}: {short_type(member.attribute.written)}", mark, changes)
            )
        elif changes and self._type(member.far.type).external and not (member.near.navigable or member.whole):
            # Diagrams that link to String would otherwise have lines from everywhere to one box.
            self._rows[member.owner].append(Row(f"{member.role}: {member.far.type} {member.bounds}", mark, changes))
        elif changes:
            self._relations.append(relation_of(member)._replace(mark=mark, changes=changes))

    def _role(self, field: Member) -> str:
        is_renamed = field.subject in self._renames
        return both(self._former_members[field.owner, field.role], field.role) if is_renamed else field.role

    def _changed_relation(self, match: Match, changes: tuple[int, ...]) -> Relation:
        def label(old: Member, new: Member) -> str:
            is_field = old.far.navigable and new.far.navigable
            role = both(old.role, new.role) if is_field and old.role != new.role else self._role(new)
            bounds = both(bounds_at(old, old.far), bounds_at(new, new.far))
            if old.far.navigable or new.far.navigable:
                return f"{role if new.far.navigable else old.role} {bounds}"
            return bounds if bounds != str(MANY) else ""

        old, new = match
        source, target = relation_of(new)[:2]
        forms = form_of(old), form_of(new)
        return Relation(
            source._replace(label=label(old.reversed(), new.reversed())),
            target._replace(label=label(old, new)),
            "changed",
            "; ".join(both(*pair) for pair in zip(*forms, strict=True) if pair[0] != pair[1]),
            changes,
        )

    def _mark_constants(self) -> None:
        for (name, aspect), edit in self._edits.of_type.items():
            if aspect.startswith("."):
                mark: Mark = "added" if aspect[1:] in self._new[name].constants else "removed"
                self._rows[name].append(Row(aspect[1:], mark, (self._order[edit],)))
        for (owner, constant), former in self._former_members.items():
            if constant in self._new[owner].constants:
                self._rows[owner].append(
                    Row(both(former, constant), "changed", (self._renames[f"{owner}.{constant}"],))
                )

    def _mark_inheritance(self) -> None:
        for (name, aspect), edit in self._edits.of_type.items():
            if aspect in ("existence", "supertypes"):
                before, after = (types[name].supertypes if name in types else () for types in (self._old, self._new))
                is_reason = aspect == "supertypes" or edit.kind != "abstract"
                marked: list[tuple[str, Mark]] = [(it, "added") for it in after if it not in before]
                marked += [(it, "removed") for it in before if it not in after]
                for parent, mark in marked if is_reason else ():
                    self._relations.append(
                        self._inheritance(name, parent)._replace(mark=mark, changes=(self._order[edit],))
                    )

    def _inheritance(self, name: str, parent: str) -> Relation:
        implements = self._type(parent).kind == "interface" and self._type(name).kind != "interface"
        return Relation(LineEnd(name), LineEnd(parent, head="triangle"), dashed=implements)

    def _type(self, name: str) -> Type:
        return self._new.get(name) or self._old[name]

    def _surroundings(self, needed: list[str]) -> tuple[list[str], list[Relation]]:
        """The nearest unchanged classes, supertypes first, and the unchanged lines to them."""
        core = set(needed)
        kept = [
            (name, parent)
            for name, it in self._new.items()
            if name in self._old and not is_stand_in(name)
            for parent in it.supertypes
            if parent in self._old[name].supertypes
        ]
        candidates = [self._inheritance(name, parent) for name, parent in kept if name in core]
        candidates += [relation_of(it) for it in self._unchanged if not it.attribute and core & {it.owner, it.far.type}]
        candidates += [self._inheritance(name, parent) for name, parent in kept if parent in core and name not in core]
        room = min(_NEIGHBOURS, _BOXES_WITH_NEIGHBOURS - len(core))
        neighbours: list[str] = []
        lines: list[Relation] = []
        for relation in candidates:
            strangers = {relation.source.type, relation.target.type} - core - set(neighbours)
            is_full = room <= 0 or len(self._relations) + len(lines) >= _LINES_WITH_UNCHANGED
            is_clutter = is_full and (strangers or relation.target.head != "triangle")
            if not is_clutter and (not strangers or len(neighbours) < room):
                neighbours += strangers
                lines.append(relation)
        return neighbours, lines

    def _classifier(self, name: str, is_changed: bool, is_needed: bool) -> Classifier:
        old, new = (it if it and not it.external else None for it in (self._old.get(name), self._new.get(name)))
        type_, changes = new or old or self._type(name), tuple(self._of_type.get(name, ()))
        mark: Mark = "changed" if is_changed else ""
        rows = list(dict.fromkeys(self._rows.get(name, ())))
        plain = [
            *type_.constants,
            *(f"{it.name}: {short_type(it.written)}" for it in type_.attributes if not type_.external),
        ]
        if bool(old) != bool(new):
            mark = "added" if new else "removed"
            plain += [row.text for row in rows if row.text not in plain]
            rows = list(rows_of(plain, _ROWS_OF_A_WHOLE_TYPE))
        elif rows:
            marked = {row.text.partition(":")[0].rpartition(" → ")[2] for row in rows}
            rows += rows_of([it for it in plain if it.partition(":")[0] not in marked], _UNCHANGED_ROWS)
        stereotype = both(nature(old), nature(new)) if old and new else nature(type_)
        title = both(self._former_types.get(name, name), name)
        return Classifier(
            name, title, "" if stereotype == "class" else stereotype, mark, tuple(rows), changes, is_needed
        )

    def _concerned(self, changed: set[str], needed: list[str]) -> tuple[str, ...]:
        children: dict[str, list[str]] = defaultdict(list)
        for name, type_ in self._new.items():
            for parent in type_.supertypes:
                children[parent].append(name)
        ends = (end.type for it in self._relations if it.target.head != "triangle" for end in it[:2])
        heirs = list(changed.union(ends))
        found = set(heirs)
        for name in heirs:
            heirs += [it for it in children[name] if it not in found]
            found.update(children[name])
        return tuple(sorted(name for name in found.union(needed) if not is_stand_in(name)))
