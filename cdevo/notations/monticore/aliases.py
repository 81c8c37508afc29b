"""Names that MontiCore's grammars cannot hold are written as aliases, which a comment explains."""

import re

from cdevo.diagram.source import Source
from cdevo.diagram.syntax import AssociationSyntax, DiagramSyntax, EndSyntax, TypeReference, TypeSyntax

ALIAS = "// cdevo: {} stands for {}"
"""The alias, and the real text as a JSON string."""

_ALIAS = ALIAS.format(r"(\S+)", r'("(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})+")')


class Aliases:
    """Makes up aliases for a file that is being written."""

    def __init__(self) -> None:
        self._known: dict[str, str] = {}
        self._unexplained: dict[str, str] = {}

    def of(self, text: str) -> str:
        if text not in self._known:
            stem = re.sub("[^A-Za-z0-9]+", "_", text).strip("_")
            self._known[text] = f"{stem if stem[:1].isalpha() else f'_{stem}'}$alias{len(self._known) + 1}"
        return self._unexplained.setdefault(text, self._known[text])

    def comments(self) -> list[str]:
        """For those that were used since the last call."""
        import json

        lines = [ALIAS.format(alias, json.dumps(text)) for text, alias in self._unexplained.items()]
        self._unexplained.clear()
        return lines


def read_aliases(source: Source) -> dict[str, str]:
    if "// cdevo: " not in source.text:
        return {}
    import json

    return {alias: json.loads(text) for alias, text in re.findall(_ALIAS, source.text)}


def with_real_names(syntax: DiagramSyntax, aliases: dict[str, str]) -> DiagramSyntax:
    def real(name: str) -> str:
        return ".".join(aliases.get(part, part) for part in name.split("."))

    def role(name: str) -> str:
        return real(name).replace("<", "‹")

    def reference(it: TypeReference) -> TypeReference:
        return it._replace(name=real(it.name), arguments=tuple(map(reference, it.arguments)))

    def type_(it: TypeSyntax) -> TypeSyntax:
        return it._replace(
            name=real(it.name),
            package=real(it.package),
            supertypes=tuple(map(reference, it.supertypes)),
            attributes=tuple(own._replace(name=role(own.name), type=reference(own.type)) for own in it.attributes),
            constants=tuple(map(real, it.constants)),
        )

    def end(it: EndSyntax) -> EndSyntax:
        return it._replace(type=reference(it.type), role=it.role and role(it.role))

    def association(it: AssociationSyntax) -> AssociationSyntax:
        return it._replace(left=end(it.left), right=end(it.right), package=real(it.package))

    if not aliases:
        return syntax
    types, associations = tuple(map(type_, syntax.types)), tuple(map(association, syntax.associations))
    return syntax._replace(types=types, associations=associations, words=tuple(map(real, syntax.words)))
