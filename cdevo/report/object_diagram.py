"""Witnesses as MontiCore object diagrams."""

import re
from collections import defaultdict
from collections.abc import Iterator

from cdevo.diff.options import Options
from cdevo.diff.result import Comparison, Witness
from cdevo.notations.monticore.aliases import Aliases
from cdevo.notations.monticore.objects import EXACT_NAMES, ONE_KEY, OPAQUE_PREFIX, TYPES
from cdevo.report import phrases
from cdevo.semantics.explain import qualified_type
from cdevo.semantics.objects import Object, Value

_PRIMITIVES = ("boolean", "byte", "short", "int", "long", "char", "float", "double")
# The words that MontiCore's object diagram grammars, and those that they extend, take for themselves.
_KEYWORDS = frozenset(
    {*_PRIMITIVES, "void", "null", "true", "false", "package", "import", "objectdiagram", "link", "aggregation"}
    | {"composition", "public", "protected", "private", "final", "abstract", "local", "derived", "readonly", "static"}
    | {"extends", "super", "this", "class", "new", "instanceof"}
)


def comparison_od(comparison: Comparison) -> str:
    blocks = [f"// {comparison.verdict} ({phrases.basis(comparison) or 'a limit was hit'})\n"]
    blocks[0] += "".join(f"// not compared: {phrases.printable(item)}\n" for item in comparison.not_compared)
    spelling = _Spelling(strict=False)
    for name, direction in phrases.directions(comparison):
        if not direction.witnesses:
            blocks.append(f"// {phrases.HEADINGS[name]}: {phrases.empty_direction(direction, comparison.scope)}\n")
        for number, witness in enumerate(direction.witnesses, 1):
            blocks.append(_with_reasons(witness, comparison, name, number, spelling))
        if direction.more:
            blocks.append(f"// {phrases.more_note(direction)}\n")
    return "\n".join(blocks)


def witness_files(comparison: Comparison) -> dict[str, str]:
    """By file name, one text for each witness that MontiCore's own parser accepts."""
    return {
        f"{name}{number}.od": _with_reasons(witness, comparison, name, number, _Spelling(strict=True))
        for name, direction in phrases.directions(comparison)
        for number, witness in enumerate(direction.witnesses, 1)
    }


def witness_od(witness: Witness, name: str) -> Iterator[str]:
    return _lines(witness, name, _Spelling(strict=False))


class _Spelling:
    """Gives an alias to each name or type that cdevo's reader, or if `strict` MontiCore's, would refuse."""

    def __init__(self, *, strict: bool) -> None:
        self._strict = strict
        self.aliases = Aliases()

    def name(self, text: str) -> str:
        return text if self._is_name(text) else self.aliases.of(text)

    def dotted_name(self, text: str) -> str:
        return text if all(map(self._is_name, text.split("."))) else self.aliases.of(text)

    def opaque_type(self, text: str) -> str:
        is_readable = not self._strict and re.fullmatch(r"[\w$.<>,\[\]? ]+", text) and not text[0].isdigit()
        has_loose_words = re.search(r"[\w$] +[\w$]", re.sub(r"\? (extends|super) ", "", text))
        return text if text in _PRIMITIVES or (is_readable and not has_loose_words) else self.dotted_name(text)

    def opaque_value(self, type_name: str) -> str:
        stem = type_name.partition("<")[0].rstrip("[]")
        return OPAQUE_PREFIX + re.sub("[^A-Za-z0-9_$]" if self._strict else r"[^\w$]", "_", stem)

    def _is_name(self, text: str) -> bool:
        if self._strict:
            return bool(re.fullmatch("[A-Za-z_$][A-Za-z0-9_$]*", text)) and text not in _KEYWORDS
        return bool(re.fullmatch(r"[\w$]+", text))


def _with_reasons(witness: Witness, comparison: Comparison, direction: str, number: int, spelling: _Spelling) -> str:
    reasons = (phrases.printable(phrases.cited(reason, comparison)) for reason in witness.reasons)
    comments = [f"// {phrases.HEADINGS[direction]}: {reason}" for reason in reasons]
    comments += [f"// {comparison.world} world"] if comparison.world != Options.world else []
    return "\n".join([*comments, *_lines(witness, f"{direction}{number}", spelling), ""])


def _lines(witness: Witness, name: str, spelling: _Spelling) -> Iterator[str]:
    """Every link is written one way, so that the text shows exactly which directions exist."""
    yield f"objectdiagram {name} {{"
    yield f"  {EXACT_NAMES}"
    for role in witness.one_key_roles:
        yield f"  {ONE_KEY.format(spelling.name(role))}"
    for class_name, types in witness.typing:
        yield f"  {TYPES.format(name, spelling.dotted_name(class_name), ', '.join(map(spelling.dotted_name, types)))}"
    for item in witness.objects:
        yield from _object(item, spelling)
    for source, role, target in witness.links:
        yield f"  link {spelling.name(source)} -> ({spelling.name(role)}) {spelling.name(target)};"
    yield from (f"  {comment}" for comment in spelling.aliases.comments())
    yield "}"


def _object(item: Object, spelling: _Spelling) -> Iterator[str]:
    fields: dict[tuple[str, str], list[Value]] = defaultdict(list)
    for role, value in item.attributes:
        fields[role, value.type].append(value)
    header = f"  {spelling.name(item.id)}:{spelling.dotted_name(item.class_name)}"
    if not fields:
        yield f"{header} {{}};"
        return
    yield f"{header} {{"
    for (role, type_name), values in fields.items():
        if values[0].constant:
            written_type = spelling.dotted_name(type_name)
            texts = [spelling.name(str(value.constant)) for value in values]
        else:
            written_type = spelling.opaque_type(qualified_type(values[0]))
            texts = [spelling.opaque_value(type_name)] * len(values)
        contents = texts[0] if len(texts) == 1 else f"[{', '.join(texts)}]"
        yield f"    {written_type} {spelling.name(role)} = {contents};"
    yield "  };"
