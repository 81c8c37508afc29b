"""Reads XML into elements that know their place in the file. No entity is expanded, and nothing is fetched."""

from typing import NamedTuple
from xml.parsers import expat

from cdevo.diagram.limits import MAX_NESTING
from cdevo.diagram.source import Source


class Element(NamedTuple):
    tag: str
    attributes: dict[str, str]
    children: list["Element"]
    offset: int

    @property
    def name(self) -> str:
        return self.attributes.get("name", "")

    @property
    def kind(self) -> str:
        """Its class in the Ecore metamodel, such as `EReference`."""
        written = self.attributes.get("xsi:type") or self.attributes.get("xmi:type") or self.tag
        return written.rpartition(":")[2]

    def flag(self, name: str) -> bool:
        return self.attributes.get(name, "").lower() == "true"

    def all(self, tag: str) -> list["Element"]:
        return [child for child in self.children if child.tag == tag]

    def addresses(self, name: str) -> list[str]:
        """What a reference feature points to, whether it is written as an attribute or as children."""
        words = self.attributes.get(name, "").split()
        written = [
            word for word in words if not word.rpartition(":")[2].startswith("E") or ":" not in word or "#" in word
        ]
        return written + [
            child.attributes.get("href") or child.attributes.get("xmi:idref", "") for child in self.all(name)
        ]


def read_xml(source: Source) -> Element:
    parser = expat.ParserCreate("utf-8")
    # An editor may leave blank lines before the declaration.
    text = source.text.lstrip()
    skipped_lines = source.text.count("\n", 0, len(source.text) - len(text))
    document = Element("", {}, [], 0)
    open_elements = [document]

    def here() -> int:
        return source.offset_of(parser.CurrentLineNumber + skipped_lines, parser.CurrentColumnNumber + 1)

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(open_elements) > MAX_NESTING:
            raise source.error(f"nesting is deeper than the limit of {MAX_NESTING}", here())
        element = Element(tag, attributes, [], here())
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def characters(content: str) -> None:
        if content.strip():
            attributes = open_elements[-1].attributes
            attributes["text"] = attributes.get("text", "") + content

    def refuse_doctype(*_: object) -> None:
        raise source.error(
            "a DOCTYPE is not allowed in a metamodel", source.offset_of(parser.CurrentLineNumber + skipped_lines)
        )

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, lambda _: open_elements.pop()
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = characters, refuse_doctype
    try:
        parser.Parse(text.encode(errors="replace"), True)
    except expat.ExpatError as error:
        offset = min(
            source.offset_of(error.lineno + skipped_lines, error.offset + 1), source.offset_of(1) + len(source.text)
        )
        raise source.error(f"this is not well-formed XML: {expat.ErrorString(error.code)}", offset) from None
    return document.children[0]
