"""Explains a witness: one reason for each cause that it shows."""

from collections import defaultdict
from collections.abc import Iterator

from cdevo.diagram.model import EXTERNAL_CONTENTS, Type
from cdevo.diff.causes import Cause, Causes
from cdevo.diff.result import OTHER, Reason, Side
from cdevo.semantics.checker import Breach, Violation, violations
from cdevo.semantics.compartments import written_role
from cdevo.semantics.explain import Explainer
from cdevo.semantics.objects import ObjectModel
from cdevo.semantics.rules import FieldRule, Rules, SupertypeRule
from cdevo.semantics.stand_ins import UNRELATED, declared_name, is_stand_in
from cdevo.semantics.wording import listed, of_class, with_article


def find_reasons(causes: Causes, model: ObjectModel, forbidding: Side) -> dict[Cause, Reason]:
    class_of = {item.id: item.class_name for item in model.objects}
    symptoms: dict[Cause, list[Violation]] = defaultdict(list)
    for violation in violations(causes.forbidding, model):
        for cause, part in _trace(causes, violation, class_of):
            symptoms[cause].append(part)
    explainer = Explainer(causes.forbidding, model, f"the {forbidding} version")
    position = {name: index for index, name in enumerate(class_of)}
    reasons = {}
    for cause, found in symptoms.items():
        found.sort(key=lambda violation: (violation.breach, position.get(violation.subject or "", 0)))
        reasons[cause] = _reason(causes, cause, found, explainer, class_of, forbidding)
    return reasons


def impossibility(type_: Type, forbidding: Side) -> Reason:
    subject = f"a subclass of {declared_name(type_.name)}" if is_stand_in(type_.name) else type_.name
    message = f"{subject} is impossible to instantiate in the {forbidding} version: it can have no object"
    return Reason(message, (), type_.line, forbidding)


def _trace(causes: Causes, violation: Violation, class_of: dict[str, str]) -> Iterator[tuple[Cause, Violation]]:
    """What a field wrongly holds may be wrong for several causes."""
    breach, rule, subject, role, objects, values = violation
    class_name = class_of.get(subject or "", "")
    if objects and breach in (Breach.WRONG_TYPE, Breach.UNKNOWN_FIELD):
        by_cause: dict[Cause, list[str]] = defaultdict(list)
        for name in objects:
            by_cause[causes.of(breach, rule, class_name, role, class_of[name])].append(name)
        for cause, names in by_cause.items():
            yield cause, violation._replace(objects=tuple(names))
    else:
        yield causes.of(breach, rule, class_name, role, values[0] if breach == Breach.WRONG_TYPE else ""), violation


def _reason(
    causes: Causes,
    cause: Cause,
    symptoms: list[Violation],
    explainer: Explainer,
    class_of: dict[str, str],
    forbidding: Side,
) -> Reason:
    first = symptoms[0]
    fact, demand, line = explainer.explain(first)
    allowing = causes.allowing
    version = forbidding
    subject_class = class_of.get(first.subject or "", "")
    if silence := _silence(allowing, first, subject_class, OTHER[forbidding]):
        demand += f", and {silence}"
    elif cause.kind == "class" and line is None:
        # What the forbidding version lacks has no line there, so cite where the allowing one declares it.
        line, version = allowing.diagram.types[subject_class].line, OTHER[forbidding]
        if renamed := causes.renamed_classes.get(subject_class):
            demand = f"the {forbidding} version has {renamed} instead"
            line, version = causes.forbidding.diagram.types[renamed].line, forbidding
    elif cause.kind == "external":
        there = causes.forbidding.diagram.types[cause.type_name]
        declared, external = f"declares {there.name}", f"leaves {there.name} external, with unknown contents"
        ours, theirs = (declared, external) if there.external else (external, declared)
        fact = f"{first.subject} is {of_class(subject_class)} of a version that {ours}"
        demand, line = f"the {forbidding} version {theirs}", there.line
    elif cause.kind == "dropped":
        line, version = allowing.fields_of(subject_class, first.role)[0].line, OTHER[forbidding]
    elif cause.kind == "renamed":
        before, after = causes.rename_of(cause)
        noun = "attribute" if before.attribute_type else "role"
        demand = (
            f"the {forbidding} version has the {noun} {written_role(after.role)} instead of {written_role(before.role)}"
        )
        line = after.line
    elif cause.kind == "supertypes" and not allowing.is_open and (change := _supertype_change(causes, cause.type_name)):
        if first.role.startswith(EXTERNAL_CONTENTS):
            fact, demand = (
                f"{first.subject} is {of_class(subject_class)}",
                f"the {forbidding} version {change}",
            )
        else:
            demand += f", as it {change}"
        line = causes.forbidding.diagram.types[cause.type_name].line
    alike = [symptom for symptom in symptoms if (symptom.breach, symptom.role) == (first.breach, first.role)]
    subjects = [symptom.subject for symptom in alike if symptom.subject]
    objects = tuple(dict.fromkeys(subjects or first.objects))
    if first.breach not in (Breach.TOO_FEW, Breach.TOO_FEW_REFERRERS):
        objects = tuple(dict.fromkeys([*objects, *first.objects]))
    return Reason(f"{fact}; {demand}", objects, line, version, written_role(first.role))


def _silence(allowing: Rules, violation: Violation, class_name: str, side: Side) -> str:
    """What the allowing version leaves open."""
    if allowing.open_diagram is None:
        return ""
    rule, declared = violation.rule, allowing.open_diagram.types
    if class_name != UNRELATED and class_name and declared_name(class_name) not in declared:
        return f"the {side} version says nothing about {declared_name(class_name)}"
    if isinstance(rule, SupertypeRule):
        return f"{with_article(rule.type_name)} need not be {with_article(rule.parent)} in the {side} version"
    if isinstance(rule, FieldRule) and all(it.is_free for it in allowing.fields_of(class_name, rule.role)):
        return f"the {side} version says nothing about {written_role(rule.role)}"
    return ""


def _supertype_change(causes: Causes, name: str) -> str:
    here, there = (rules.diagram.types[name].supertypes for rules in (causes.allowing, causes.forbidding))
    gained = listed([parent for parent in there if parent not in here])
    lost = listed([parent for parent in here if parent not in there])
    if gained:
        return f"makes {name} extend {gained}" + (f" instead of {lost}" if lost else "")
    return lost and f"does not make {name} extend {lost}"
