"""Things in a diagram that are legal but probably not meant."""

from cdevo.diagram.model import Notice
from cdevo.semantics.compartments import written_role
from cdevo.semantics.fields import merge_fields
from cdevo.semantics.rules import Rules
from cdevo.semantics.stand_ins import declared_name


def find_warnings(rules: Rules) -> list[Notice]:
    """External classes come first: they are the likeliest slips, and long lists get cut short."""
    return [*sorted(rules.diagram.notices), *sorted({*_repeated_fields(rules), *_enum_supertypes(rules)})]


def _repeated_fields(rules: Rules) -> list[Notice]:
    """One notice for each declaration that repeats a field, however many classes inherit the clash."""
    notices: dict[int, Notice] = {}
    for role, namesakes in rules.fields.items():
        for field in merge_fields(namesakes) if len(namesakes) > 1 and role == written_role(role) else ():
            first, *repeats = sorted(field.rules, key=lambda rule: rule.line)
            for repeat in repeats:
                if repeat.declaration in notices:
                    continue
                owner = next((r.declarer for r in (repeat, first) if r.declarer in field.owners), min(field.owners))
                where = "both ends" if repeat.declaration == first.declaration else f"also on line {first.line}"
                owner = declared_name(owner)
                message = f"{owner} gets the field {role} twice ({where}); it is one field and every rule on it holds"
                notices[repeat.declaration] = Notice(repeat.line, 1, message)
    return list(notices.values())


def _enum_supertypes(rules: Rules) -> list[Notice]:
    types = rules.diagram.types
    return [
        Notice(type_.line, type_.column, f"{type_.name} extends the enum {parent}, and inherits nothing from it")
        for type_ in types.values()
        for parent in type_.supertypes
        if types[parent].kind == "enum" and type_.kind != "enum"
    ]
