"""Traces a broken rule back to the edit behind it, so that one edit gives one reason."""

from collections import defaultdict
from functools import cached_property
from graphlib import TopologicalSorter
from typing import Literal, NamedTuple

from cdevo.diagram.model import EXTERNAL_CONTENTS
from cdevo.diagram.renaming import Renaming
from cdevo.diff.ask import lenient
from cdevo.semantics.checker import Breach, Rule
from cdevo.semantics.objects import Value
from cdevo.semantics.rules import Classes, FieldRule, MirrorRule, Rules, SingletonRule, SupertypeRule


class Cause(NamedTuple):
    kind: Literal["class", "supertypes", "external", "enum", "singleton", "renamed", "dropped", "introduced", "changed"]
    type_name: str = ""
    declaration: int = -1
    detail: str = ""


class Causes:
    """For object models that `allowing` allows and `forbidding` does not."""

    def __init__(self, allowing: Rules, forbidding: Rules, renaming: Renaming) -> None:
        """`renaming` leads from the allowing version's names to the forbidding one's."""
        self.allowing = allowing
        self.gone = allowing.classes - forbidding.classes
        self.held = allowing.classes - self.gone
        self.renamed_classes = {a: b for a, b in renaming.types.items() if a in self.gone and b in forbidding.classes}
        self.forbidding = lenient(allowing, forbidding, self.renamed_classes)
        self._renaming = renaming

    def of(self, breach: Breach, rule: Rule | None, class_name: str, role: str = "", item: str | Value = "") -> Cause:
        """`class_name` is the offender's class. `item` is the class or the value that its field wrongly holds."""
        if isinstance(item, Value):
            item = item.type if item.constant else ""
        if breach == Breach.UNKNOWN_CLASS:
            return Cause("class", class_name)
        if isinstance(rule, SupertypeRule):
            return Cause("supertypes", rule.type_name, detail=rule.parent)
        if item in self.gone:
            return Cause("class", item)
        if isinstance(rule, SingletonRule):
            return Cause("singleton", rule.type_name)
        if rule is None:
            return self._of_dropped(class_name, self.allowing.fields_of(class_name, role)[0])
        if isinstance(rule, FieldRule) and self._changed_externality(rule):
            return Cause("external", rule.declarer)
        field = rule if isinstance(rule, FieldRule) else rule.field
        # A link that is not mirrored lacks its opposite.
        lacking = rule.opposite if isinstance(rule, MirrorRule) else field
        if lacking in self._renamed_from:
            return self._of_rename(self._renamed_from[lacking], lacking)
        if cause := self._of_edit_elsewhere(field, class_name, item):
            return cause
        if not _survives_in(lacking, self.allowing):
            return Cause("introduced", declaration=field.declaration)
        if isinstance(rule, MirrorRule):
            return Cause("changed", "", field.declaration, breach.name)
        return Cause("changed", field.declarer, field.declaration, f"{field.role} {self._aspect(breach, rule, field)}")

    def _of_edit_elsewhere(self, field: FieldRule, class_name: str, item: str) -> Cause | None:
        """A declaration can stay as it was and mean something else, through an edit to supertypes or to an enum."""
        counterpart = self._counterpart(field, self.allowing)
        if not counterpart or counterpart.type_name != field.type_name:
            inherits_external = field.role.startswith(EXTERNAL_CONTENTS) and field.declarer != class_name
            return self._of_supertypes(class_name) if inherits_external else None
        bound_before = counterpart.owners if class_name in field.owners else counterpart.targets
        if class_name not in bound_before:
            return self._of_supertypes(class_name)
        if field.holds_objects and item in counterpart.targets:
            return self._of_supertypes(item)
        holds_constants = bool(field.values and field.values[0].constant)
        return Cause("enum", item) if holds_constants and item == field.type_name else None

    def _aspect(self, breach: Breach, rule: Rule, field: FieldRule) -> str:
        """Which part of a declaration was edited. An attribute, or an end with a new type, counts as one edit."""
        counterpart = self._counterpart(field, self.allowing)
        if field.attribute_type or (counterpart and counterpart.type_name != field.type_name):
            return ""
        return "type" if breach == Breach.WRONG_TYPE else type(rule).__name__

    def group_items(self, rule: FieldRule, strangers: Classes) -> list[Classes]:
        counterpart = self._counterpart(rule, self.allowing)
        groups: dict[Cause | None, set[str]] = defaultdict(set)
        for name in sorted(strangers):
            reparented = counterpart and counterpart.type_name == rule.type_name and name in counterpart.targets
            groups[self._of_supertypes(name) if reparented else None].add(name)
        return [frozenset(group) for group in groups.values()]

    def group_values(self, rule: FieldRule, values: tuple[Value, ...]) -> list[tuple[Value, ...]]:
        return [values]

    def rename_of(self, cause: Cause) -> tuple[FieldRule, FieldRule]:
        """The rule under its name in the allowing version, and in the forbidding one."""
        key = (cause.declaration, cause.detail)
        return next(pair for pair in self._renamed_fields if (pair[0].declaration, pair[0].role) == key)

    def _of_dropped(self, class_name: str, field: FieldRule) -> Cause:
        if self._changed_externality(field):
            return Cause("external", field.declarer)
        if field in self._renamed_to:
            return self._of_rename(field, self._renamed_to[field])
        is_external = field.role.startswith(EXTERNAL_CONTENTS)
        if field.declarer != class_name and (is_external or self._counterpart(field, self.forbidding)):
            return self._of_supertypes(class_name)
        return Cause("dropped", declaration=field.declaration)

    def _changed_externality(self, field: FieldRule) -> bool:
        """This is an attribute of a class that one version declares and the other only mentions."""
        here, there = (rules.diagram.types.get(field.declarer) for rules in (self.allowing, self.forbidding))
        return not self.allowing.is_open and bool(
            field.attribute_type and here and there and here.external != there.external
        )

    def _of_rename(self, before: FieldRule, after: FieldRule) -> Cause:
        if before.type_name in self.renamed_classes:
            return Cause("class", before.type_name)
        return Cause("renamed", "", before.declaration, before.role)

    def _of_supertypes(self, class_name: str) -> Cause:
        return Cause("supertypes", self._reparented[class_name] or class_name)

    @cached_property
    def _reparented(self) -> dict[str, str | None]:
        """For each type, the nearest one from it upwards whose list of supertypes was edited."""
        here, there = self.allowing.diagram.types, self.forbidding.diagram.types
        nearest: dict[str, str | None] = {}
        for name in TopologicalSorter({name: type_.supertypes for name, type_ in here.items()}).static_order():
            parents = here[name].supertypes
            edited = name in there and set(parents) != set(there[name].supertypes)
            nearest[name] = name if edited else next(filter(None, map(nearest.get, parents)), None)
        return nearest

    @staticmethod
    def _counterpart(field: FieldRule, other: Rules) -> FieldRule | None:
        counterparts = [rule for rule in other.fields.get(field.role, ()) if rule.declarer == field.declarer]
        return min(counterparts, key=lambda rule: rule.type_name != field.type_name, default=None)

    @cached_property
    def _renamed_fields(self) -> list[tuple[FieldRule, FieldRule]]:
        pairs = []
        for rule in self.allowing.all_fields() if self._renaming.roles else ():
            role = self._renaming.roles.get((rule.declarer, rule.role), "")
            declarer = self._renaming.type_name(rule.declarer)
            pairs += [(rule, it) for it in self.forbidding.fields.get(role, ()) if it.declarer == declarer][:1]
        return pairs

    @cached_property
    def _renamed_to(self) -> dict[FieldRule, FieldRule]:
        return dict(self._renamed_fields)

    @cached_property
    def _renamed_from(self) -> dict[FieldRule, FieldRule]:
        return {after: before for before, after in self._renamed_fields}


def _survives_in(rule: FieldRule, other: Rules) -> bool:
    """Whether some class that has this field has it in `other` too."""
    return any(
        namesake.declarer == rule.declarer or not namesake.owners.isdisjoint(rule.owners)
        for namesake in other.fields.get(rule.role, ())
        if not namesake.is_free
    )
