"""Things in a diagram that are legal but probably not meant."""

from cdevo.diagram.imports import line_seen_from
from cdevo.diagram.model import DiagramWarning
from cdevo.semantics.compartments import written_role
from cdevo.semantics.fields import merge_fields
from cdevo.semantics.rules import Rules
from cdevo.semantics.stand_ins import declared_name


def find_warnings(rules: Rules) -> list[DiagramWarning]:
    """External classes come first: they are the likeliest slips, and long lists get cut short."""
    return [*sorted(rules.diagram.warnings), *sorted({*_repeated_fields(rules), *_enum_supertypes(rules)})]


def _repeated_fields(rules: Rules) -> list[DiagramWarning]:
    """One warning for each declaration that repeats a field, however many classes inherit the clash."""
    warnings: dict[int, DiagramWarning] = {}
    for role, namesakes in rules.fields.items():
        for field in merge_fields(namesakes) if len(namesakes) > 1 and role == written_role(role) else ():
            first, *repeats = sorted(field.rules, key=lambda rule: rule.line)
            for repeat in repeats:
                if repeat.declaration in warnings:
                    continue
                owner = next((r.declarer for r in (repeat, first) if r.declarer in field.owners), min(field.owners))
                other = f"also on {line_seen_from(first.line, repeat.line)}"
                where = "both ends" if repeat.declaration == first.declaration else other
                owner = declared_name(owner)
                message = f"{owner} gets the field {role} twice ({where}); it is one field and every rule on it holds"
                warnings[repeat.declaration] = DiagramWarning(repeat.line, 1, message)
    return list(warnings.values())


def _enum_supertypes(rules: Rules) -> list[DiagramWarning]:
    types = rules.diagram.types
    return [
        DiagramWarning(
            type_.line, type_.column, f"{type_.name} extends the enum {parent}, and inherits nothing from it"
        )
        for type_ in types.values()
        for parent in type_.supertypes
        if types[parent].kind == "enum" and type_.kind != "enum"
    ]
