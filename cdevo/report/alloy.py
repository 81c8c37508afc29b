"""The CDDiff paper's Alloy module for two diagrams. The generic part is in templates/module.als."""

import re
from collections.abc import Iterable, Iterator
from string import Template

from cdevo.errors import CdevoError
from cdevo.resources import bundled
from cdevo.semantics.fields import Field, group_classes, merge_fields
from cdevo.semantics.objects import Value
from cdevo.semantics.rules import Classes, CompositionRule, FieldRule, Rules

_MAX_COPIES = 1_000


def alloy_module(old: Rules, new: Rules, scope: int) -> str:
    return _Module(old, new, scope).text()


class _Module:
    def __init__(self, old: Rules, new: Rules, scope: int) -> None:
        self._versions = {"Old": old, "New": new}
        self._scope = scope
        self._names: dict[str, dict[object, str]] = {"C": {}, "F": {}, "V": {}, "E": {}}
        self._functions: dict[str, str] = {}
        self._common = _common_attributes(old, new)
        self._qualifiers_matter = _roles_with_qualifier_clashes(old, new)
        self._largest = scope
        """Alloy's integers wrap around, so they must hold every count and every bound."""

    def text(self) -> str:
        for rules in self._versions.values():
            for name in sorted(rules.classes):
                self._name("C", name, name)
        predicates = {
            version: "\n  ".join(self._predicate(rules, version)) for version, rules in self._versions.items()
        }
        return Template(bundled("templates/module.als").read_text(encoding="utf-8")).substitute(
            signatures="\n".join(self._signatures()),
            functions="\n".join(f"fun {name}: set Obj {{ {body} }}" for name, body in self._functions.items()),
            old=predicates["Old"],
            new=predicates["New"],
            scope=f"{self._scope} Obj, {max(2, self._largest.bit_length() + 1)} Int, 0 seq",
        )

    def _signatures(self) -> Iterator[str]:
        kinds = {
            "F": ("one sig", "FName"),
            "V": ("one sig", "Val"),
            "E": ("one sig", "EnumVal"),
            "C": ("sig", "Obj"),
        }
        for kind, (keyword, parent) in kinds.items():
            yield from (f"{keyword} {name} extends {parent} {{}}" for name in self._names[kind].values())
            if not self._names[kind]:
                yield f"fact {{ no {parent} }}"

    def _predicate(self, rules: Rules, version: str) -> Iterator[str]:
        yield "some Obj"
        yield f"Obj = {self._classes(rules.classes)}"
        fields = self._kept_fields(rules)
        for name in sorted(rules.classes):
            roles = dict.fromkeys(self._role(rule.role) for rule in fields if name in rule.owners)
            yield f"ObjNoFName[{self._name('C', name, name)}, {' - '.join(['FName', *roles])}]"
        for rule in fields:
            owners = self._subs(rule.declarer, rule.owners, version)
            held = self._subs(rule.type_name, rule.targets, version) if rule.holds_objects else self._values(rule)
            yield f"ObjHolds[{owners}, {self._role(rule.role)}, {held}]"
            most_values = None if rule.holds_objects else len(rule.values) * self._copies(rule)
            yield from self._bound(owners, f"o.get[{self._role(rule.role)}]", rule.lower, rule.upper, most_values)
        for field, lower, upper in rules.referrers:
            referrers = f"referrers[{self._subs(field.declarer, field.owners, version)}, {self._role(field.role)}, o]"
            yield from self._bound(self._subs(field.type_name, field.targets, version), referrers, lower, upper)
        for field, opposite in rules.mirrors[::2]:
            ends = (f"{self._subs(it.declarer, it.owners, version)}, {self._role(it.role)}" for it in (field, opposite))
            yield f"BidiAssoc[{', '.join(ends)}]"
        for indexes, parts in group_classes([rule.parts for rule in rules.compositions]).items():
            holding = [rules.compositions[index] for index in indexes]
            wholes = " + ".join(map(self._wholes, holding))
            yield from self._bound(
                self._classes(parts), f"({wholes})", int(any(it.whole_required for it in holding)), 1
            )
        for singleton in rules.singletons:
            yield f"one {self._subs(singleton.type_name, singleton.classes, version)}"

    def _wholes(self, rule: CompositionRule) -> str:
        function = "referrers" if rule.whole_owns_field else "referents"
        return f"{function}[{self._classes(rule.wholes)}, {self._role(rule.field.role)}, o]"

    def _kept_fields(self, rules: Rules) -> list[FieldRule]:
        narrowed = (
            rule._replace(owners=frozenset(name for name in rule.owners if (name, rule.role) not in self._common))
            for rule in rules.all_fields()
        )
        return [rule for rule in narrowed if rule.owners]

    def _bound(
        self, objects: str, expression: str, lower: int, upper: int | None, most: int | None = None
    ) -> Iterator[str]:
        """`most` is how many things `expression` can hold, if they are not objects."""
        keyword = {(1, 1): "one", (0, 1): "lone", (1, None): "some", (0, 0): "no"}.get((lower, upper))
        if keyword:
            yield f"(all o: {objects} | {keyword} {expression})"
            return
        most = self._scope if most is None else most
        for operator, number in ((">=", lower or None), ("=<", upper)):
            if number is not None:
                # Any bound beyond what there can be means the same.
                bound = min(number, most + 1)
                self._largest = max(self._largest, most, bound)
                yield f"(all o: {objects} | #({expression}) {operator} {bound})"

    def _subs(self, type_name: str, classes: Classes, version: str) -> str:
        if len(classes) < 2:
            return self._classes(classes)
        body, stem = self._classes(classes), f"Subs{version}_{_ascii(type_name)}"
        while self._functions.setdefault(stem, body) != body:
            stem += "_"
        return stem

    def _classes(self, classes: Classes) -> str:
        return _union(self._name("C", name, name) for name in sorted(classes))

    def _role(self, role: str) -> str:
        return self._name("F", role, role)

    def _values(self, rule: FieldRule) -> str:
        atoms = []
        for value in rule.values:
            if value.constant:
                atoms.append(self._name("E", value, f"{value.type}_{value.constant}"))
            else:
                atoms += [
                    atom for copy in range(self._copies(rule)) for atom in self._opaque_atoms(value, rule.role, copy)
                ]
        return _union(atoms)

    def _copies(self, rule: FieldRule) -> int:
        """How many values an opaque type needs, to reach past every bound on this role."""
        rules = [it for version in self._versions.values() for it in version.fields.get(rule.role, ())]
        opaque = [it for it in rules if it.values and not it.values[0].constant]
        if not rule.values or rule.values[0].constant or all(it.upper is not None and it.upper <= 1 for it in opaque):
            return 1
        needed = 1 + max(max(it.lower, it.upper or 0) for it in opaque)
        if needed > _MAX_COPIES:
            raise CdevoError(f"cannot export {rule.role}: it would take more than {_MAX_COPIES:,} values in Alloy")
        return needed

    def _opaque_atoms(self, value: Value, role: str, copy: int) -> list[str]:
        """One atom for each type, or where qualifiers disagree, one for each meaning that this value can have."""
        rivals = [other for other in self._qualifiers_matter.get(role, ()) if other.matches(value)]
        if not rivals:
            return [self._name("V", (value.type, copy), value.type)]
        return [self._name("V", (other.type, other.qualifiers, copy), other.type) for other in rivals]

    def _name(self, kind: str, key: object, text: str) -> str:
        """The prefix keeps users' names clear of Alloy's keywords."""
        names = self._names[kind]
        if key not in names:
            name = f"{kind}_{_ascii(text)}"
            while name in names.values():
                name += "_"
            names[key] = name
        return names[key]


def _common_attributes(old: Rules, new: Rules) -> set[tuple[str, str]]:
    """The paper's optimisation: a (class, attribute) that both versions fill alike cannot make a witness."""
    common = set()
    for role, namesakes in old.fields.items():
        for before in merge_fields(namesakes):
            for after in merge_fields(new.fields.get(role, [])):
                if _same_values(before, after):
                    common |= {(name, role) for name in before.owners & after.owners}
    return common


def _same_values(before: Field, after: Field) -> bool:
    if (before.lower, before.upper, len(before.values)) != (after.lower, after.upper, len(after.values)):
        return False
    satisfiable = before.values and before.lower <= min(
        len(before.values), before.upper if before.upper is not None else before.lower
    )
    return bool(satisfiable) and all(any(map(value.matches, after.values)) for value in before.values)


def _roles_with_qualifier_clashes(old: Rules, new: Rules) -> dict[str, list[Value]]:
    clashes = {}
    for role in dict.fromkeys([*old.fields, *new.fields]):
        rules = [*old.fields.get(role, ()), *new.fields.get(role, ())]
        opaque = list(dict.fromkeys(value for rule in rules for value in rule.values if not value.constant))
        if rivals := [it for it in opaque if any(it.type == other.type and not it.matches(other) for other in opaque)]:
            clashes[role] = rivals
    return clashes


def _union(names: Iterable[str]) -> str:
    unique = list(dict.fromkeys(names))
    return f"({' + '.join(unique)})" if len(unique) > 1 else unique[0] if unique else "none"


def _ascii(text: str) -> str:
    return re.sub("[^A-Za-z0-9]", "_", text)
