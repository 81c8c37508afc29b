"""Says whether a class diagram allows the object diagrams in a file, and if not, why."""

from collections.abc import Iterator
from typing import NamedTuple

from cdevo.check.interpreter import Interpreter
from cdevo.diagram.model import Diagram
from cdevo.diagram.source import Source
from cdevo.notations.files import read_file
from cdevo.notations.monticore.objects import read_object_diagrams, read_one_key_roles, read_typings
from cdevo.semantics.checker import violations
from cdevo.semantics.compartments import in_compartments
from cdevo.semantics.explain import Explainer
from cdevo.semantics.flatten import flatten
from cdevo.semantics.objects import Object, ObjectModel
from cdevo.semantics.open_world import rules_for, types_of
from cdevo.semantics.pairing import pair_up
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


def check_instances(diagram: Diagram, path: str, abstract: str | None, world: str) -> list[InstanceFinding]:
    source = Source(read_file(path, _MAX_BYTES), path, _MAX_BYTES)
    diagram = with_roles_for_one_key(pair_up(diagram, diagram, world)[0], read_one_key_roles(source))
    typings = read_typings(source)
    closed_rules = flatten(diagram, abstract)
    findings = []
    for syntax in read_object_diagrams(source):
        rules = closed_rules
        if world == "open":
            classes = Interpreter(closed_rules, syntax, source).classes()
            typing = {name: typings.get(syntax.name, {}).get(name) or types_of(name, diagram) for name in classes}
            rules = rules_for(diagram, abstract, typing)
        model = in_compartments(rules, Interpreter(rules, syntax, source).model())
        if abstract:
            model = model._replace(objects=tuple(_without_values(item, rules) for item in model.objects))
        findings.append(InstanceFinding(syntax.name, list(dict.fromkeys(_objections(rules, model)))))
    return findings


def _without_values(item: Object, rules: Rules) -> Object:
    """In the open world a value in a field for objects still breaks that field's rule."""
    kept = [it for it in item.attributes if rules.is_open and rules.fields_of(item.class_name, it[0])]
    return item._replace(attributes=tuple(kept))


def _objections(rules: Rules, model: ObjectModel) -> Iterator[Objection]:
    explainer = Explainer(rules, model, "the diagram")
    for violation in violations(rules, model):
        explanation = explainer.explain(violation)
        objects = (violation.subject,) if violation.subject else violation.objects
        yield Objection(explanation.message + explainer.suggestion(violation), objects, explanation.line)
