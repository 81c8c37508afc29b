"""Finds the type that a name refers to."""

from collections import defaultdict
from collections.abc import Iterable

from cdevo.diagram.model import OpaqueType, qualifier_of, simple_name
from cdevo.diagram.syntax import TypeReference


class Names:
    def __init__(self, declared: Iterable[str], package: str, diagram: str, imports: Iterable[str]) -> None:
        self._declared: dict[str, list[str]] = defaultdict(list)
        for name in declared:
            self._declared[simple_name(name)].append(name)
        self._identities = {name for namesakes in self._declared.values() for name in namesakes}
        self._prefixes = ("", f"{package}.{diagram}.", f"{package}.", f"{diagram}.")
        self._imported = {simple_name(name): name for name in imports if not name.endswith("*")}

    def candidates(self, name: str, block: str = "") -> list[str]:
        """The types that `name` may mean inside the package `block`. More than one is an ambiguity."""
        if not block and name in self._identities:
            return [name]
        namesakes = self._declared.get(simple_name(name))
        if not namesakes:
            return []
        local = f"{block}.{name}".removeprefix(".")
        if local in namesakes:
            return [local]
        name = self.expanded(name)
        spellings = [name.removeprefix(prefix) for prefix in self._prefixes if name.startswith(prefix)]
        for spelling in spellings:
            if spelling in namesakes:
                return [spelling]
        return [other for other in namesakes if other.endswith(f".{name}")]

    def expanded(self, name: str) -> str:
        """The name with what an explicit import says of its first part."""
        head, dot, rest = name.partition(".")
        return self._imported.get(head, head) + dot + rest

    def opaque(self, reference: TypeReference, block: str = "") -> OpaqueType:
        plain = reference.without_upper_bounds()
        qualifiers = []
        for part in plain.parts():
            declared = self.candidates(part.sought, block)
            if len(declared) > 1:
                qualifiers.append("ambiguous")
            else:
                qualifiers.append(qualifier_of(declared[0] if declared else self.expanded(part.sought)))
        return OpaqueType(str(_with_simple_names(plain)), tuple(qualifiers), str(reference))


def _with_simple_names(reference: TypeReference) -> TypeReference:
    arguments = tuple(map(_with_simple_names, reference.arguments))
    return reference._replace(name=simple_name(reference.name), arguments=arguments)


def close_name(name: str, known: Iterable[str]) -> str | None:
    """A known name that `name` is probably a slip for."""
    from difflib import get_close_matches

    by_lower = {simple_name(other).lower(): other for other in known}
    matches = get_close_matches(simple_name(name).lower(), by_lower, n=1, cutoff=0.75)
    return by_lower[matches[0]] if matches else None
