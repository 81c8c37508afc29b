"""An attribute such as `Map<K, V> m` has its opaque value, and may also hold any number of Ks and Vs.

A field holds one sort of thing, so those go into *compartments*: further fields, called `m<V>` for the constants of an
enum V and `m<>` for all objects. People and files see only the attribute's own name.
"""

from cdevo.semantics.objects import Link, ObjectModel
from cdevo.semantics.rules import Rules


def compartment(role: str, enum: str = "") -> str:
    return f"{role}<{enum}>"


def written_role(role: str) -> str:
    return role.partition("<")[0]


def as_written(model: ObjectModel) -> ObjectModel:
    if not any("<" in link.role for link in model.links) and not any("<" in role for role in _value_roles(model)):
        return model
    objects = [
        item._replace(attributes=tuple((written_role(role), value) for role, value in item.attributes))
        for item in model.objects
    ]
    links = [link._replace(role=written_role(link.role)) if "<" in link.role else link for link in model.links]
    return ObjectModel(tuple(objects), tuple(links))


def _value_roles(model: ObjectModel) -> set[str]:
    tables = {id(item.attributes): item.attributes for item in model.objects}
    return {role for attributes in tables.values() for role, _ in attributes}


def in_compartments(rules: Rules, model: ObjectModel) -> ObjectModel:
    class_of = {item.id: item.class_name for item in model.objects}

    def place(owner: str, role: str, enum: str) -> str:
        return compartment(role, enum) if rules.fields_of(class_of[owner], compartment(role, enum)) else role

    objects = []
    for item in model.objects:
        attributes = [(place(item.id, role, it.type) if it.constant else role, it) for role, it in item.attributes]
        objects.append(item._replace(attributes=tuple(attributes)))
    links = [Link(source, place(source, role, ""), target) for source, role, target in model.links]
    return ObjectModel(tuple(objects), tuple(links))
