"""Says whether a class diagram allows the object diagrams in a file, and if not, why."""

from collections.abc import Iterator
from typing import NamedTuple

from cdevo.check.interpreter import Interpreter
from cdevo.diagram.source import Source
from cdevo.notations.files import read_file
from cdevo.notations.monticore.objects import read_object_diagrams, read_one_key_roles
from cdevo.semantics.checker import violations
from cdevo.semantics.compartments import in_compartments
from cdevo.semantics.explain import Explainer
from cdevo.semantics.flatten import flatten
from cdevo.semantics.objects import ObjectModel
from cdevo.semantics.qualifiers import with_roles_for_one_key
from cdevo.semantics.rules import Rules

# A witness of 10,000 objects is far larger than any class diagram.
_MAX_BYTES = 64 * 1024 * 1024


class Objection(NamedTuple):
    message: str
    objects: tuple[str, ...]
    line: int | None


class InstanceFinding(NamedTuple):
    name: str
    objections: list[Objection]


def check_instances(rules: Rules, path: str, abstracted: bool) -> list[InstanceFinding]:
    source = Source(read_file(path, _MAX_BYTES), path, _MAX_BYTES)
    if roles := read_one_key_roles(source):
        rules = flatten(with_roles_for_one_key(rules.diagram, roles), "attributes" if abstracted else None)
    findings = []
    for diagram in read_object_diagrams(source):
        model = in_compartments(rules, Interpreter(rules, diagram, source).model())
        if abstracted:
            model = model._replace(objects=tuple(item._replace(attributes=()) for item in model.objects))
        findings.append(InstanceFinding(diagram.name, list(dict.fromkeys(_objections(rules, model)))))
    return findings


def _objections(rules: Rules, model: ObjectModel) -> Iterator[Objection]:
    explainer = Explainer(rules, model, "the diagram")
    for violation in violations(rules, model):
        explanation = explainer.explain(violation)
        objects = (violation.subject,) if violation.subject else violation.objects
        yield Objection(explanation.message + explainer.suggestion(violation), objects, explanation.line)
