"""External classes: supertypes and association ends that the file mentions and does not declare.

One is known by its simple name, as long as that tells it apart. `Account` and `billing.Account` are one class,
and `auth.Account` is another.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable

from cdevo.diagram.model import EXTERNAL_CONTENTS, Attribute, OpaqueType, Type, qualifier_of, simple_name
from cdevo.diagram.syntax import ONE


class Externals:
    """Names come in with their imports expanded."""

    def __init__(self, mentioned: Iterable[str], held: Iterable[str], declared: Collection[str]) -> None:
        """`held` are the undeclared names in attributes' types. They make no class, but may give one its package."""
        self._declared = declared
        self._qualifiers = _qualifiers_by_simple_name(mentioned)
        hints = _qualifiers_by_simple_name(held)
        for simple, qualifiers in self._qualifiers.items():
            if qualifiers == [""]:
                qualifiers += hints.get(simple, [])
                known = [it for it in qualifiers if it]
                qualifiers[:] = known if len(known) == 1 else [""]
            elif len(qualifiers) == 2 and "" in qualifiers:
                qualifiers.remove("")

    def find(self, name: str) -> str | None:
        """The identity of the external class that `name` means, if it means one."""
        simple, qualifier = simple_name(name), qualifier_of(name)
        qualifiers = self._qualifiers.get(simple, [])
        if not qualifier and len(qualifiers) == 1:
            qualifier = qualifiers[0]
        if qualifier not in qualifiers:
            return None
        is_ambiguous = len(qualifiers) > 1 or simple in self._declared
        return qualified(qualifier, simple) if is_ambiguous else simple

    def type_of(self, identity: str, line: int, column: int) -> Type:
        qualifiers = self._qualifiers[simple_name(identity)]
        qualifier = qualifier_of(identity) if len(qualifiers) > 1 else qualifiers[0]
        return external_type(identity, qualifier, line, column, has_namesake=len(qualifiers) > 1)


def external_type(name: str, qualifier: str, line: int, column: int, *, has_namesake: bool) -> Type:
    simple = simple_name(name)
    role = contents_role(qualified(qualifier, simple) if has_namesake else simple)
    contents = Attribute(role, OpaqueType(simple, ("",), simple), ONE, simple, (), line, column)
    return Type(name, "class", line, column, external=True, attributes=(contents,), qualifier=qualifier)


def contents_role(name: str) -> str:
    return EXTERNAL_CONTENTS + name.replace(".", "$")


def qualified(qualifier: str, name: str) -> str:
    return f"{qualifier}.{name}" if qualifier else name


def _qualifiers_by_simple_name(names: Iterable[str]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = defaultdict(list)
    for name in dict.fromkeys(names):
        found[simple_name(name)].append(qualifier_of(name))
    return dict(found)
