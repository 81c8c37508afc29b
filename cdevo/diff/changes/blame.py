"""Traces a broken rule back to the edits without which it would hold."""

from collections import defaultdict
from collections.abc import Iterable

from cdevo.diff.ask import lenient
from cdevo.diff.changes.edits import Aspect, Edit, Edits
from cdevo.diff.changes.sentences import Sentence
from cdevo.diff.result import OTHER, Side
from cdevo.semantics.checker import Breach, Rule, violations
from cdevo.semantics.compartments import written_role
from cdevo.semantics.hierarchy import ancestors
from cdevo.semantics.objects import ObjectModel, Value
from cdevo.semantics.rules import (
    Classes,
    CompositionRule,
    FieldRule,
    MirrorRule,
    ReferrerRule,
    Rules,
    SingletonRule,
    SupertypeRule,
)
from cdevo.semantics.stand_ins import declared_name

Blamed = tuple[Edit, ...]


class Blame:
    """For object models that `allowing` allows and `forbidding` does not."""

    def __init__(self, edits: Edits, allowing: Rules, forbidding: Rules, forbidding_side: Side) -> None:
        self.gone = allowing.classes - forbidding.classes
        self.held = allowing.classes
        self.forbidding = lenient(allowing, forbidding)
        self._edits = edits
        self._theirs, self._ours = forbidding_side, OTHER[forbidding_side]
        self._rules = {self._ours: allowing, self._theirs: self.forbidding}

    def of(self, breach: Breach, rule: Rule | None, class_name: str, role: str = "", item: str | Value = "") -> Blamed:
        """`class_name` is the offender's class. `item` is the class or the value that its field wrongly holds."""
        if breach == Breach.UNKNOWN_CLASS:
            found = self._of_existence(class_name)
        elif rule is None:
            fields = self._rules[self._ours].fields_of(class_name, role)
            found = [edit for field in fields for edit in self._of_field(self._ours, field, class_name, "navigation")]
        elif isinstance(rule, SupertypeRule):
            edit = self._edits.of_type.get((rule.type_name, "supertypes"))
            found = [edit] if edit else self._of_existence(rule.type_name)
        elif isinstance(rule, SingletonRule):
            found = self._of_singleton(rule)
        elif isinstance(rule, FieldRule):
            found = self._of_contents(breach, rule, class_name, item)
        elif isinstance(rule, CompositionRule):
            found = self._of_wholes(class_name, breach)
        else:
            found = self._of_link(rule, class_name)
        return tuple(dict.fromkeys(found)) or self._anything_about(class_name)

    def shown_by(self, model: ObjectModel) -> Blamed:
        class_of = {item.id: item.class_name for item in model.objects}
        found: list[Edit] = []
        for breach, rule, subject, role, objects, values in violations(self.forbidding, model):
            items: Iterable[str | Value] = [""]
            if breach == Breach.WRONG_TYPE:
                items = [*dict.fromkeys(class_of[name] for name in objects), *values]
            for item in items:
                found += self.of(breach, rule, class_of.get(subject or "", ""), role, item)
        return tuple(dict.fromkeys(found))

    def group_items(self, rule: FieldRule, strangers: Classes) -> list[Classes]:
        groups: dict[Blamed, set[str]] = defaultdict(set)
        for name in sorted(strangers):
            groups[tuple(self._reparenting(self._ours, name, rule.type_name))].add(name)
        return [frozenset(group) for group in groups.values()]

    def group_values(self, rule: FieldRule, values: tuple[Value, ...]) -> list[tuple[Value, ...]]:
        return [(value,) for value in values] if values[0].type == rule.type_name else [values]

    def _of_existence(self, name: str) -> list[Edit]:
        """An external class exists only through the declarations that mention it."""
        name = declared_name(name)
        if edit := self._edits.of_type.get((name, "existence")):
            return [edit]
        is_new = any(name not in diagram.types for diagram in self._edits.diagrams.values())
        return [edit for edit in self._edits.all if name in edit.types] if is_new else []

    def _of_singleton(self, rule: SingletonRule) -> list[Edit]:
        if edit := self._edits.of_type.get((rule.type_name, "singleton")):
            return [edit]
        return self._of_existence(rule.type_name) or self._regrouping(rule.type_name)

    def _of_contents(self, breach: Breach, rule: FieldRule, class_name: str, item: str | Value) -> list[Edit]:
        if breach != Breach.WRONG_TYPE:
            return self._of_field(self._theirs, rule, class_name, "bounds", "type", "navigation")
        if isinstance(item, Value):
            edit = self._edits.of_type.get((item.type, f".{item.constant}")) if item.type == rule.type_name else None
            return [edit] if edit else self._of_field(self._theirs, rule, class_name, "type")
        held = [name for name in rule.type_name.split(" or ") if self._is_under(self._ours, item, name)]
        reparenting = [edit for name in held for edit in self._reparenting(self._ours, item, name)]
        return reparenting or self._of_field(self._theirs, rule, class_name, "type", "owner")

    def _of_field(self, side: Side, field: FieldRule, class_name: str, *aspects: Aspect) -> list[Edit]:
        """The class has this field on `side`, and on the other side lacks it or has it with other `aspects`."""
        reparenting = self._reparenting(side, class_name, field.declarer)
        if whole := self._touching(side, field, ["whole"]):
            return whole + reparenting
        if not any(self._is_under(OTHER[side], class_name, it) for it in self._former(side, field, owners=True)):
            return reparenting or self._touching(side, field, ["owner", "type"]) or self._of_named_types(side, field)
        for aspect in aspects:
            if found := self._touching(side, field, [aspect], written_role(field.role)):
                return found
        return self._of_named_types(side, field) or self._touching(side, field, ["type", "owner", "navigation", "form"])

    def _of_link(self, rule: ReferrerRule | MirrorRule, class_name: str) -> list[Edit]:
        side, field = self._theirs, rule.field
        is_owner = isinstance(rule, MirrorRule)
        reparenting = self._reparenting(side, class_name, field.declarer if is_owner else field.type_name)
        if whole := self._touching(side, field, ["whole"]):
            return whole + reparenting
        if not any(self._is_under(self._ours, class_name, it) for it in self._former(side, field, owners=is_owner)):
            return reparenting or self._touching(side, field, ["owner", "type"])
        own = self._touching(side, field, ["navigation"]) if is_owner else self._touching(side, field, ["bounds"], "")
        moved = self._touching(side, field, ["owner", "type", "navigation", "form"])
        return own or moved or self._regrouping(field.type_name if is_owner else field.declarer)

    def _of_wholes(self, part: str, breach: Breach) -> list[Edit]:
        """All compositions that can hold a part bind it together."""
        found = []
        aspects: list[Aspect] = ["whole", "composition", "needs whole", "owner", "type", "navigation"]
        for side, rules in self._rules.items():
            # Compositions that only the allowing version has are no reason for too many wholes.
            for rule in rules.compositions if side == self._theirs or breach == Breach.NO_WHOLE else ():
                if part in rule.parts:
                    field = rule.field
                    whole_type, part_type = (field.declarer, field.type_name)[:: 1 if rule.whole_owns_field else -1]
                    found += self._touching(side, field, aspects) + self._reparenting(side, part, part_type)
                    found += self._regrouping(whole_type)
        return found

    def _touching(self, side: Side, field: FieldRule, aspects: list[Aspect], end: str | None = None) -> list[Edit]:
        touches = self._edits.of_member.get((side, field.declaration), ())
        return [touch.edit for touch in touches if touch.aspect in aspects and touch.end in (None, end)]

    def _former(self, side: Side, field: FieldRule, *, owners: bool) -> list[str]:
        """The types that own this field's counterparts on the other side, or that those hold."""
        found = []
        for ours, theirs in self._edits.counterparts.get((side, field.declaration), ()):
            if (ours.owner, ours.role) != (field.declarer, written_role(field.role)):
                theirs = theirs.reversed()
            found.append(theirs.owner if owners else theirs.far.type)
        return found

    def _of_named_types(self, side: Side, field: FieldRule) -> list[Edit]:
        """A name in an attribute's type can come to mean a declared type, or cease to."""
        pairs = self._edits.counterparts.get((side, field.declaration), ())
        names = {field.declarer}.union(*(member.named_types for pair in pairs for member in pair))
        declared = [name for name in sorted(names) if any(name in it.types for it in self._edits.diagrams.values())]
        return [edit for name in declared for edit in self._of_existence(name)]

    def _is_under(self, side: Side, class_name: str, type_name: str) -> bool:
        return class_name in self._rules[side].subs.get(type_name, ())

    def _reparenting(self, side: Side, class_name: str, type_name: str) -> list[Edit]:
        """The edits through which the class is a subtype of the type on `side` only."""
        if not self._is_under(side, class_name, type_name) or self._is_under(OTHER[side], class_name, type_name):
            return []
        here, there = self._edits.diagrams[side], self._edits.diagrams[OTHER[side]]
        found = []
        for name in ancestors(here, class_name):
            edit = self._edits.of_type.get((name, "supertypes")) or self._edits.of_type.get((name, "existence"))
            kept = there.types[name].supertypes if name in there.types else ()
            if edit and any(it not in kept and type_name in ancestors(here, it) for it in here.types[name].supertypes):
                found.append(edit)
        return found

    def _regrouping(self, type_name: str) -> list[Edit]:
        """The edits that change which classes are subtypes of the type."""
        ours, theirs = (self._rules[side].subs.get(type_name, frozenset()) for side in (self._ours, self._theirs))
        changed = sorted((ours ^ theirs) & self._rules[self._ours].classes)
        return [edit for name in changed for side in self._rules for edit in self._reparenting(side, name, type_name)]

    def _anything_about(self, class_name: str) -> Blamed:
        """Every way to break a rule is put down to some edit, or the effects would not add up to the verdict."""
        names = {
            name for diagram in self._edits.diagrams.values() for name in ancestors(diagram, declared_name(class_name))
        }
        if found := tuple(edit for edit in self._edits.all if not names.isdisjoint(edit.types)):
            return found
        name = declared_name(class_name)
        if (name, "other") not in self._edits.of_type:
            lines = (it.types[name].line if name in it.types else None for it in self._edits.diagrams.values())
            edit = Edit("other", name, Sentence(f"the rules for {name} changed"), next(lines), next(lines), {name})
            self._edits.of_type[name, "other"] = self._edits.add(edit)
        return (self._edits.of_type[name, "other"],)
