"""Keeps, of what several files declare, the types that are connected to the diagram's own."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator

from cdevo.diagram.model import simple_name
from cdevo.diagram.syntax import AssociationSyntax, DiagramSyntax, TypeReference, TypeSyntax, words_of

Rewrite = Callable[[TypeReference], TypeReference]


def draft_name(home: str, identity: str) -> str:
    """Tells an imported type from its namesakes, until it is known which of them stay."""
    return f"{home}/{identity}" if home else identity


def connected_part(syntax: DiagramSyntax, own: Collection[str]) -> DiagramSyntax:
    """In `syntax`, imported types have their draft names, and references to declared types seek exactly those."""
    kept = _reached(syntax, own)
    types = [it for it in syntax.types if it.name in kept]
    associations = [it for it in syntax.associations if not kept.isdisjoint(_ends(it))]
    used = {part.sought for part in _all_references(types, associations)}
    types += [it for it in syntax.types if it.universal and it.name in used - kept]
    names = _final_names(types)

    def final(reference: TypeReference) -> TypeReference:
        target = names.get(reference.sought, reference.target.rpartition("/")[2])
        return reference._replace(target=target, arguments=tuple(map(final, reference.arguments)))

    types = [rewritten_type(it, final)._replace(name=names[it.name]) for it in types]
    associations = [rewritten_association(it, final) for it in associations]
    targets = [it.sought for it in _all_references(types, associations)]
    words = (*words_of(types, associations, syntax.extras), *targets)
    return syntax._replace(types=tuple(types), associations=tuple(associations), words=words, linked=True)


def rewritten_type(type_: TypeSyntax, rewrite: Rewrite) -> TypeSyntax:
    attributes = tuple(it._replace(type=rewrite(it.type)) for it in type_.attributes)
    return type_._replace(supertypes=tuple(map(rewrite, type_.supertypes)), attributes=attributes)


def rewritten_association(association: AssociationSyntax, rewrite: Rewrite) -> AssociationSyntax:
    left, right = (end._replace(type=rewrite(end.type)) for end in (association.left, association.right))
    return association._replace(left=left, right=right)


def _reached(syntax: DiagramSyntax, own: Collection[str]) -> set[str]:
    """An external class connects like any other; an opaque type and the type of all objects do not."""
    declared = {it.name for it in syntax.types}
    universal = {it.name for it in syntax.types if it.universal}

    def node(name: str) -> str:
        return name if name in declared else f"?{simple_name(name)}"

    pairs = [(it.name, node(parent.sought)) for it in syntax.types for parent in it.supertypes]
    pairs += [(node(it.left.type.sought), node(it.right.type.sought)) for it in syntax.associations]
    classes = declared.union(*pairs)
    held = ((it.name, node(part.sought)) for it in syntax.types for one in it.attributes for part in one.type.parts())
    neighbours: dict[str, set[str]] = defaultdict(set)
    for first, second in (*pairs, *held):
        if second in classes and not {first, second} & universal:
            neighbours[first].add(second)
            neighbours[second].add(first)
    reached = set(map(node, own)) - universal
    waiting = list(reached)
    for name in waiting:
        waiting += neighbours[name] - reached
        reached |= neighbours[name]
    return reached


def _ends(association: AssociationSyntax) -> list[str]:
    names = [association.left.type.sought, association.right.type.sought]
    return names + [f"?{simple_name(name)}" for name in names]


def _final_names(types: list[TypeSyntax]) -> dict[str, str]:
    """The diagram's own types keep their names. An imported namesake gets its diagram's name in front."""
    plain = {it.name: it.name.removeprefix(draft_name(it.home, "")) for it in types}
    uses = Counter(plain.values())
    is_shared = {it.name: bool(it.home) and uses[plain[it.name]] > 1 for it in types}
    return {it.name: f"{it.home}.{plain[it.name]}" if is_shared[it.name] else plain[it.name] for it in types}


def _all_references(types: list[TypeSyntax], associations: list[AssociationSyntax]) -> Iterator[TypeReference]:
    written = [reference for it in types for reference in (*it.supertypes, *(one.type for one in it.attributes))]
    written += [end.type for it in associations for end in (it.left, it.right)]
    return (part for reference in written for part in reference.parts())
