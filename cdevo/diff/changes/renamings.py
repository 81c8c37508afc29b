"""The entries for what was renamed, and the witnesses that show them."""

from collections import defaultdict
from collections.abc import Iterator

from cdevo.diagram.model import Diagram, qualifier_of, simple_name
from cdevo.diagram.renaming import Renaming
from cdevo.diff.changes import sentences
from cdevo.diff.changes.edits import Edit
from cdevo.diff.members import Member, members_of
from cdevo.diff.renames.fields import follows_its_type
from cdevo.diff.result import Witness
from cdevo.semantics.compartments import written_role
from cdevo.semantics.objects import Link, Object, ObjectModel, Value
from cdevo.semantics.rules import Rules
from cdevo.semantics.stand_ins import declared_name


def rename_edits(old: Diagram, new: Diagram, renaming: Renaming) -> list[Edit]:
    return [*_of_types(old, new, renaming), *_of_roles(old, new, renaming), *_of_constants(old, new, renaming)]


def _of_types(old: Diagram, new: Diagram, renaming: Renaming) -> Iterator[Edit]:
    by_packages: dict[tuple[str, str], list[str]] = defaultdict(list)
    for before, after in renaming.types.items():
        by_packages[qualifier_of(before), qualifier_of(after)].append(before)
    old_packages, new_packages = ({qualifier_of(name) for name in it.types} for it in (old, new))
    for (source, target), names in by_packages.items():
        is_one_edit = source and target and source not in new_packages and target not in old_packages and len(names) > 1
        if is_one_edit:
            lines = old.types[names[0]].line, new.types[renaming.types[names[0]]].line
            sentence = sentences.renamed(f"the package {source}", target)
            yield Edit("renamed", target, sentence, *lines, {renaming.types[name] for name in names}, source)
        for before in names:
            after = renaming.types[before]
            sentence = sentences.renamed(before, after)
            if simple_name(before) == simple_name(after):
                if is_one_edit:
                    continue
                sentence = sentences.repackaged(simple_name(after), source, target)
            yield Edit("renamed", after, sentence, old.types[before].line, new.types[after].line, {after}, before)


def _of_roles(old: Diagram, new: Diagram, renaming: Renaming) -> Iterator[Edit]:
    went, came = (_fields(it) if renaming.roles else {} for it in (old, new))
    for (owner, before), after in renaming.roles.items():
        was, is_now = went[owner, before], came[renaming.type_name(owner), after]
        is_implied = renaming.types.get(was.far.type) == is_now.far.type and not was.attribute
        if not (is_implied and follows_its_type(before, after, was.far.type, is_now.far.type)):
            sentence = sentences.renamed(f"{is_now.owner}.{before}", after)
            yield Edit("renamed", is_now.subject, sentence, was.line, is_now.line, {is_now.owner}, was.subject)


def _of_constants(old: Diagram, new: Diagram, renaming: Renaming) -> Iterator[Edit]:
    for (enum, before), after in renaming.constants.items():
        name = renaming.type_name(enum)
        lines = old.types[enum].line_of(before), new.types[name].line_of(after)
        sentence = sentences.renamed(f"{name}.{before}", after)
        yield Edit("renamed", f"{name}.{after}", sentence, *lines, {name}, f"{enum}.{before}")


def _fields(diagram: Diagram) -> dict[tuple[str, str], Member]:
    return {(it.owner, it.role): it for member in reversed(members_of(diagram)) for it in member.fields()}


def in_new_names(model: ObjectModel, old: Rules, aligned: Rules, renaming: Renaming) -> ObjectModel:
    """An object model of the old version, as the same version with the new names has it."""
    class_of = {item.id: item.class_name for item in model.objects}

    def role_in(owner: str, role: str) -> str:
        written, declarer = written_role(role), old.fields_of(class_of[owner], role)[0].declarer
        compartment = role.removeprefix(written)
        enum = renaming.type_name(compartment.strip("<>"))
        return renaming.roles.get((declarer, written), written) + (compartment and f"<{enum}>")

    def value_in(item: Object, role: str, value: Value) -> Value:
        if value.constant:
            constant = renaming.constants.get((value.type, value.constant), value.constant)
            return Value(renaming.type_name(value.type), constant)
        fields = aligned.fields_of(renaming.type_name(item.class_name), role_in(item.id, role))
        return (
            value._replace(type=fields[0].values[0].type, qualifiers=fields[0].values[0].qualifiers)
            if fields
            else value
        )

    objects = []
    for item in model.objects:
        attributes = tuple((role_in(item.id, role), value_in(item, role, value)) for role, value in item.attributes)
        objects.append(Object(item.id, renaming.type_name(item.class_name), attributes))
    return ObjectModel(tuple(objects), tuple(Link(a, role_in(a, role), b) for a, role, b in model.links))


def renames_shown(edits: list[Edit], model: ObjectModel, rules: Rules) -> list[Edit]:
    """Those whose new names occur in an object model of `rules`."""
    class_of = {item.id: item.class_name for item in model.objects}
    values = [value for item in model.objects for _, value in item.attributes if value.constant]
    fields = {(item.class_name, role) for item in model.objects for role, _ in item.attributes}
    fields |= {(class_of[link.source], link.role) for link in model.links}
    rules_met = [rule for class_name, role in fields for rule in rules.fields_of(class_name, role)]
    names = {*class_of.values(), *map(qualifier_of, class_of.values()), *(value.type for value in values)}
    names |= {f"{value.type}.{value.constant}" for value in values}
    names |= {f"{rule.declarer}.{written_role(rule.role)}" for rule in rules_met}
    return [edit for edit in edits if edit.subject in names]


def renames_named(edits: list[Edit], witness: Witness) -> list[Edit]:
    """For the open world, where a witness breaks a rule about either name: those that its reasons concern."""
    offenders = {name for reason in witness.reasons for name in reason.objects}
    names = {declared_name(item.class_name) for item in witness.objects if item.id in offenders}
    types = {name for _, types in witness.typing for name in types}
    names |= {f"{name}.{reason.role}" for name in types for reason in witness.reasons}
    names |= {f"{it.type}.{it.constant}" for item in witness.objects for _, it in item.attributes if it.constant}
    return [edit for edit in edits if names & {edit.subject, edit.renamed_from}]
