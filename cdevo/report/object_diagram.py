"""Witnesses as MontiCore object diagrams."""

from collections import defaultdict
from collections.abc import Iterator

from cdevo.diagram.monticore.objects import EXACT_NAMES, OPAQUE_PREFIX
from cdevo.diff.result import Comparison, Witness
from cdevo.report import phrases
from cdevo.semantics.explain import qualified_type
from cdevo.semantics.objects import Object, Value


def comparison_od(comparison: Comparison) -> str:
    blocks = [f"// {comparison.verdict} ({phrases.basis(comparison) or 'a limit was hit'})\n"]
    blocks[0] += "".join(f"// not compared: {phrases.printable(item)}\n" for item in comparison.not_compared)
    for name, direction in phrases.directions(comparison):
        heading = phrases.HEADINGS[name]
        if not direction.witnesses:
            blocks.append(f"// {heading}: {phrases.empty_direction(direction, comparison.scope)}\n")
        for number, witness in enumerate(direction.witnesses, 1):
            comments = [f"// {heading}: {phrases.printable(phrases.cited(it, comparison))}" for it in witness.reasons]
            blocks.append("\n".join([*comments, *witness_od(witness, f"{name}{number}"), ""]))
        if direction.more:
            blocks.append(f"// {phrases.more_note(direction)}\n")
    return "\n".join(blocks)


def witness_od(witness: Witness, name: str) -> Iterator[str]:
    """Every link is written one way, so that the text shows exactly which directions exist."""
    yield f"objectdiagram {name} {{"
    yield f"  {EXACT_NAMES}"
    for item in witness.objects:
        yield from _object(item)
    yield from (f"  link {source} -> ({role}) {target};" for source, role, target in witness.links)
    yield "}"


def _object(item: Object) -> Iterator[str]:
    fields: dict[tuple[str, str], list[Value]] = defaultdict(list)
    for role, value in item.attributes:
        fields[role, value.type].append(value)
    if not fields:
        yield f"  {item.id}:{item.class_name} {{}};"
        return
    yield f"  {item.id}:{item.class_name} {{"
    for (role, _), (first, *others) in fields.items():
        text = first.constant or OPAQUE_PREFIX + first.type.partition("<")[0].rstrip("[]")
        if others:
            text = f"[{', '.join(str(value.constant) for value in (first, *others))}]"
        yield f"    {qualified_type(first)} {role} = {text};"
    yield "  };"
