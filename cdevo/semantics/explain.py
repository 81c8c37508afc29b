"""Says in the modeller's words how an object model breaks a rule."""

import re
from typing import NamedTuple

from cdevo.diagram.model import EXTERNAL_CONTENTS
from cdevo.diagram.names import close_name
from cdevo.diagram.renaming import TYPE_PART
from cdevo.semantics.checker import Breach, Violation
from cdevo.semantics.compartments import written_role
from cdevo.semantics.objects import ObjectModel, Value
from cdevo.semantics.qualifiers import roles_for_one_key
from cdevo.semantics.rules import (
    CompositionRule,
    FieldRule,
    MirrorRule,
    ReferrerRule,
    Rules,
    SingletonRule,
    SupertypeRule,
)
from cdevo.semantics.stand_ins import declared_name, is_stand_in
from cdevo.semantics.wording import counted, in_role, listed, of_class, plural, relation, with_article

_COUNTS = (Breach.TOO_FEW, Breach.TOO_MANY, Breach.TOO_FEW_REFERRERS, Breach.TOO_MANY_REFERRERS)


class Explanation(NamedTuple):
    fact: str
    """What the object model does."""
    demand: str
    """What the diagram says about that."""
    line: int | None

    @property
    def message(self) -> str:
        return f"{self.fact}; {self.demand}"


class Explainer:
    def __init__(self, rules: Rules, model: ObjectModel, diagram_name: str) -> None:
        self._types = rules.diagram.types
        self._class_of = {item.id: item.class_name for item in model.objects}
        self._it = diagram_name
        self._roles_for_one_key = roles_for_one_key(rules.diagram)

    def explain(self, violation: Violation) -> Explanation:
        explanation = self._explain(violation)
        if violation.role in self._roles_for_one_key and violation.breach in _COUNTS:
            explanation = explanation._replace(demand=f"{explanation.demand} for each key")
        class_name = self._class_of.get(violation.subject or "", "")
        if is_stand_in(class_name) and class_name not in explanation.fact:
            mention = rf"(?<![\w$]){re.escape(str(violation.subject))}(?![\w$])(?:\.[\w$]+)?"
            fact = re.sub(mention, lambda it: _with_class(it[0], class_name), explanation.fact, count=1)
            return explanation._replace(fact=fact)
        return explanation

    def _explain(self, violation: Violation) -> Explanation:
        violation = violation._replace(role=written_role(violation.role))
        rule = violation.rule
        if isinstance(rule, FieldRule):
            rule = rule._replace(role=violation.role)
        match rule:
            case FieldRule() if violation.breach == Breach.WRONG_TYPE:
                return self._wrong_type(violation, rule)
            case FieldRule():
                return self._field_count(violation, rule)
            case ReferrerRule():
                return self._referrers(violation, rule)
            case MirrorRule():
                return self._mirror(violation, rule)
            case CompositionRule():
                return self._wholes(violation, rule)
            case SupertypeRule():
                fact = f"{violation.subject} is {with_article(rule.type_name)} but no {rule.parent}"
                return Explanation(
                    fact, f"{self._it} makes every {rule.type_name} {with_article(rule.parent)}", rule.line
                )
            case SingletonRule():
                return self._singleton(violation, rule)
        if violation.subject is None:
            return Explanation("there are no objects", "an object model needs at least one", None)
        if violation.breach == Breach.UNKNOWN_CLASS:
            return self._unknown_class(violation.subject)
        return self._unknown_field(violation, violation.subject)

    def _unknown_class(self, subject: str) -> Explanation:
        name = self._class_of[subject]
        fact = f"{subject} is {of_class(name)}"
        if is_stand_in(name):
            return Explanation(fact, f"{self._it} declares no such subclass", None)
        if (type_ := self._types.get(name)) is None:
            return Explanation(fact, f"{self._it} has no class {name}", None)
        nature = "abstract" if type_.kind == "class" else with_article(type_.kind)
        return Explanation(fact, f"{name} is {nature} in {self._it}", type_.line)

    def suggestion(self, violation: Violation) -> str:
        name = self._class_of.get(violation.subject or "")
        unknown = (
            violation.breach == Breach.UNKNOWN_CLASS and name and name not in self._types and not is_stand_in(name)
        )
        close = close_name(name, self._types) if name and unknown else None
        return f" (did you mean {close}?)" if close else ""

    def _unknown_field(self, violation: Violation, subject: str) -> Explanation:
        name, role = declared_name(self._class_of[subject]), violation.role
        line = self._types[name].line if name in self._types else None
        if violation.objects:
            fact = relation(subject, role, listed(violation.objects))
            return Explanation(fact, f"{self._it} gives {name} no role {role}", line)
        fact = f"{subject} has {_attribute(role)}"
        return Explanation(fact, f"{self._it} gives {name} no such attribute", line)

    def _wrong_type(self, violation: Violation, rule: FieldRule) -> Explanation:
        subject, expected = str(violation.subject), rule.type_name
        if violation.objects:
            other = violation.objects[0]
            fact = relation(subject, rule.role, f"the {declared_name(self._class_of[other])} {other}")
            wanted = plural(expected) if rule.holds_objects else f"{expected} values"
            return Explanation(fact, f"{self._it} allows only {wanted} there", rule.line)
        value = violation.values[0]
        enum = self._types.get(expected)
        if value.constant and value.type == expected and enum and enum.kind == "enum":
            demand = f"{expected} has no such constant in {self._it}"
            return Explanation(f"{subject}.{rule.role} is {value.constant}", demand, enum.line)
        found = f"the {value.type} constant {value.constant}" if value.constant else with_article(value.type)
        wanted = with_article(rule.attribute_type or expected)
        if value.type == expected and not value.constant and rule.values and not rule.values[0].constant:
            found, wanted = with_article(qualified_type(value)), with_article(qualified_type(rule.values[0]))
        elif value.type == expected:
            nature = "object" if rule.holds_objects else "constant" if enum else "of an undeclared type"
            wanted = f"{with_article(expected)} {nature}"
        return Explanation(f"{subject}.{rule.role} is {found}", f"{self._it} requires {wanted}", rule.line)

    def _field_count(self, violation: Violation, rule: FieldRule) -> Explanation:
        subject, number = str(violation.subject), len(violation.objects) + len(violation.values)
        demand = self._bound(violation.breach == Breach.TOO_FEW, rule.lower, rule.upper)
        if rule.holds_objects and not violation.values:
            things = self._things(violation.objects, rule.type_name)
            return Explanation(relation(subject, rule.role, things, rule.type_name), demand, rule.line)
        if number:
            return Explanation(f"{subject}.{rule.role} holds {counted(number, 'value')}", demand, rule.line)
        if rule.role.startswith(EXTERNAL_CONTENTS):
            return Explanation(f"{subject} lacks {_attribute(rule.role)}", f"{self._it} requires them", rule.line)
        if rule.attribute_type:
            inherited = rule.declarer != declared_name(self._class_of[subject])
            demand = f"{self._it} requires one of type {rule.attribute_type}"
            demand += f" for every {rule.declarer}" if inherited else ""
        return Explanation(f"{subject} has no {rule.role}", demand, rule.line)

    def _referrers(self, violation: Violation, rule: ReferrerRule) -> Explanation:
        things = self._things(violation.objects, rule.field.declarer)
        have, their = ("have", "their") if len(violation.objects) > 1 else ("has", "its")
        fact = f"{things} {have} {violation.subject} {in_role(rule.field.role, their)}"
        too_few = violation.breach == Breach.TOO_FEW_REFERRERS
        return Explanation(fact, self._bound(too_few, rule.lower, rule.upper), rule.field.line)

    def _mirror(self, violation: Violation, rule: MirrorRule) -> Explanation:
        subject, other = str(violation.subject), violation.objects[0]
        fact = f"{relation(subject, rule.field.role, other)}, but {other}.{rule.opposite.role} lacks {subject}"
        return Explanation(fact, f"{self._it} requires the link both ways", rule.field.line)

    def _wholes(self, violation: Violation, rule: CompositionRule) -> Explanation:
        field = rule.field
        if violation.objects:
            fact = f"{violation.subject} is part of {listed(violation.objects)}"
            return Explanation(fact, f"{self._it} allows a part only one whole", field.line)
        whole = field.declarer if rule.whole_owns_field else field.type_name
        return Explanation(f"{violation.subject} is part of no {whole}", f"{self._it} requires a whole", field.line)

    def _singleton(self, violation: Violation, rule: SingletonRule) -> Explanation:
        number = len(violation.objects)
        fact = f"there are {counted(number, rule.type_name)}" if number else f"there is no {rule.type_name}"
        return Explanation(fact, f"{self._it} makes it a singleton, so there is exactly 1", rule.line)

    def _things(self, objects: tuple[str, ...], type_name: str) -> str:
        classes = {declared_name(self._class_of[name]) for name in objects}
        noun = classes.pop() if len(classes) == 1 else type_name
        return counted(len(objects), noun) if objects else f"no {noun}"

    def _bound(self, too_few: bool, lower: int, upper: int | None) -> str:
        if upper == 0:
            return f"{self._it} allows none"
        if lower == upper:
            return f"{self._it} requires exactly {lower:,}"
        return f"{self._it} requires at least {lower:,}" if too_few else f"{self._it} allows at most {upper:,}"


def qualified_type(value: Value) -> str:
    """The value's type with every package that is known written out."""
    qualifiers = iter(value.qualifiers)

    def qualify(name: re.Match[str]) -> str:
        return f"{next(qualifiers, '')}.{name[0]}".removeprefix(".")

    return TYPE_PART.sub(qualify, value.type)


def _with_class(mention: str, stand_in: str) -> str:
    """`mention` is an object, or one of its fields."""
    name, dot, _ = mention.partition(".")
    return f"{name} is of {stand_in}, and {mention}" if dot else f"{name} (of {stand_in})"


def _attribute(role: str) -> str:
    external = role.removeprefix(EXTERNAL_CONTENTS)
    return (
        f"the attribute {role}"
        if external == role
        else f"the contents of the external class {external.replace('$', '.')}"
    )
