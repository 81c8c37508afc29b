"""Reads the free text in a box as attributes, constants, and things that are not compared."""

import re
from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache

from cdevo.diagram.source import TextLine
from cdevo.diagram.syntax import OPTIONAL, AttributeSyntax, Extra, Multiplicity
from cdevo.notations.sketch.labels import VISIBILITIES, as_role, plain, read_multiplicity
from cdevo.notations.sketch.model import Box, Sketch
from cdevo.notations.sketch.type_names import COMMON_TYPES, UNTYPED, read_type

_MODIFIER = re.compile(
    r"(?:([-+#~/*])(?![-+#~/*])|(public|private|protected|static|final|readonly|const|abstract|internal|val|var)\s(?!\s*:))\s*"
)
_BRACED = re.compile(r"\{[^{}]*\}|<<[^<>]*>>|«[^«»]*»")
_BOUNDS = re.compile(r"\s*\[\s*([\d*][^\[\]]*|[nNmM]|many)\s*\]")
_SEPARATOR = re.compile(r"(--|==|\.\.|__).*\1|--+|==+|\.\.+|__+")
_WORD = re.compile(r"(?:[^\s<\[]|<.*>|\[[^\]]*\])+")
_NAME = re.compile(r"[\w$@][\w$@'’-]*\??")


class Body:
    def __init__(self, box: Box, sketch: Sketch, is_type: Callable[[str], bool]) -> None:
        self._sketch = sketch
        self._is_type = is_type
        self.attributes: list[AttributeSyntax] = []
        self._positions: dict[str, list[int]] = defaultdict(list)
        self.constants: dict[str, int] = {}
        self.members: list[Extra] = []
        seen = set()
        for line in box.texts:
            text = plain(line.text).rstrip(" ;,")
            if text and text not in seen and not _SEPARATOR.fullmatch(text):
                seen.add(text)
                self._read(TextLine(text, line.offset), box.kind == "enum")

    def _read(self, line: TextLine, in_enum: bool) -> None:
        text, extras = _without_decoration(line.text)
        marks = {extra.text for extra in extras}
        declaration, has_value, value = (part.strip() for part in text.partition("="))
        if in_enum and self._read_constants(text, line, bool(extras)):
            return
        is_method = "(" in declaration.partition(":")[0] and "{field}" not in marks
        if is_method or "{method}" in marks:
            name = re.findall(r"[\w$]+", text.partition("(")[0])
            self.members.append(Extra(f"method {name[-1] if name else '?'}", line.text))
        elif not (attribute := self._attribute(declaration, line.offset)):
            self.members.append(Extra("free text", line.text))
        elif in_enum or not marks.isdisjoint(("static", "{static}", "{classifier}")):
            self.members.append(
                Extra(f"{'enum' if in_enum else 'static'} attribute {attribute.name.replace(' ', '_')}", line.text)
            )
        else:
            extras += (Extra("initial value", value),) if has_value else ()
            self._add(attribute._replace(extras=(*attribute.extras, *(it for it in extras if it.text != "{field}"))))

    def _add(self, attribute: AttributeSyntax) -> None:
        """Another view may repeat an attribute, with more or less detail."""
        for at in self._positions[attribute.name][:1]:
            known = self.attributes[at]
            is_same = (str(known.type), known.multiplicity) == (str(attribute.type), attribute.multiplicity)
            if is_same or UNTYPED in (known.type.name, attribute.type.name):
                typed = attribute if known.type.name == UNTYPED and not is_same else known
                self.attributes[at] = typed._replace(extras=tuple(dict.fromkeys(known.extras + attribute.extras)))
                return
        self._positions[attribute.name].append(len(self.attributes))
        self.attributes.append(attribute)

    def _read_constants(self, text: str, line: TextLine, is_decorated: bool) -> bool:
        found = re.fullmatch(r"(\"[^\"]+\"|[^(=:]+?)\s*([(=:].*)?", text)
        if not found:
            return False
        name, rest = found[1], found[2] or ""
        is_member = (rest[:1] in ("(", ":") and rest and not name.isupper()) or self._is_declaration(name)
        if is_member:
            return False
        for constant in [name] if name[0] == '"' else name.split(","):
            if constant := constant.strip(' "'):
                self.constants.setdefault(constant, line.offset)
                if rest or is_decorated:
                    self.members.append(Extra(f"details of {constant.replace(' ', '_')}", line.text))
        return True

    def _is_declaration(self, text: str) -> bool:
        words = text.split()
        return len(words) == 2 and self._is_known(words[0]) and not words[0].isupper()

    def _attribute(self, text: str, offset: int) -> AttributeSyntax | None:
        extras: list[Extra] = []
        multiplicity: Multiplicity | None = None
        if bounds := _BOUNDS.search(text):
            text = text[: bounds.start()] + text[bounds.end() :]
            if not (multiplicity := read_multiplicity(bounds[1])):
                extras.append(Extra("multiplicity", bounds[1]))
                self._sketch.warnings.append(
                    (offset, f"the multiplicity {bounds[1]} is unclear, so it is not compared")
                )
        if not (parts := self._name_and_type(text, offset)):
            return None
        name, type_text = parts
        if name.endswith("?") or type_text.endswith("?") or re.match(r"\?\w", type_text):
            name, type_text = name.rstrip("? "), type_text.strip("? ")
            multiplicity = multiplicity._replace(lower=0) if multiplicity else OPTIONAL
        if name.endswith("[]"):
            name, type_text = name.removesuffix("[]").rstrip(), f"{type_text or UNTYPED}[]"
        type_ = read_type(type_text, offset)
        return AttributeSyntax(as_role(name), type_, tuple(extras), offset, multiplicity) if name else None

    def _name_and_type(self, text: str, offset: int) -> tuple[str, str] | None:
        # A name may have a colon of its own, as in `dct:title : String`.
        colon = re.search(r"(?<!:):(?:\s|$)|\s:(?!:)", text) or re.search("(?<!:):(?!:)", text)
        if colon:
            return text[: colon.start()].strip(), text[colon.end() :].strip()
        words = _WORD.findall(text)
        if len(words) == 1 and _NAME.fullmatch(words[0].removesuffix("[]")):
            return words[0], ""
        if len(words) != 2:
            return None
        first, second = words
        if _NAME.fullmatch(first) and self._is_known(second) and not self._is_known(first):
            self._sketch.guesses.append((offset, f"{first} is taken as the name and {second} as the type"))
            return first, second
        return (second, first) if _NAME.fullmatch(second.removesuffix("[]")) else None

    def _is_known(self, word: str) -> bool:
        stem = word.strip("?*").removesuffix("[]")
        return stem.lower() in COMMON_TYPES or self._is_type(stem) or stem.endswith(">") or word.startswith("[]")


# Most members of one version stand in the next too.
@lru_cache(maxsize=16_384)
def _without_decoration(text: str) -> tuple[str, tuple[Extra, ...]]:
    extras = [Extra("constraint", it.replace(" ", "")) for it in _BRACED.findall(text)]
    text = _BRACED.sub(" ", text).strip()
    while found := _MODIFIER.match(text):
        extras.append(Extra("modifier", VISIBILITIES.get(found[1]) or found[1] or found[2]))
        text = text[found.end() :]
    text, *comment = re.split(r"\s+(?://|#|--|')\s", text, maxsplit=1)
    return text.rstrip(" ;,"), (*extras, *(Extra("remark", it) for it in comment))
