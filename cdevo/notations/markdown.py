"""Reads the PlantUML and Mermaid class diagrams in a Markdown file's fences, as views of one model."""

from collections.abc import Iterator

from markdown_it import MarkdownIt

from cdevo.diagram.source import Source, TextLine
from cdevo.diagram.syntax import DiagramSyntax
from cdevo.errors import NoDiagramError
from cdevo.notations import mermaid
from cdevo.notations.plantuml import reader as plantuml
from cdevo.notations.sketch.interpret import interpret
from cdevo.notations.sketch.model import Sketch

_LANGUAGES = {"mermaid": mermaid.draw, "plantuml": plantuml.draw, "puml": plantuml.draw}


def read_diagram(source: Source) -> DiagramSyntax:
    sketch = Sketch(source)
    others = [_LANGUAGES[language](sketch, lines) for language, lines in _fences(source)]
    if None not in others:
        found = f"only {others[0]}" if others else "no Mermaid or PlantUML fence"
        raise NoDiagramError(f"this Markdown file has {found}, and so no class diagram", source.path)
    return interpret(sketch)


def _fences(source: Source) -> Iterator[tuple[str, list[TextLine]]]:
    file_lines = source.lines()
    for token in MarkdownIt("commonmark").disable("inline").parse(source.text):
        words = token.info.lower().replace("{", " ").replace("}", " ").replace(",", " ").split()
        if token.type == "fence" and token.map and words and words[0] in _LANGUAGES:
            # In a list or a quote, a line of the fence is the end of the file's line.
            pairs = zip(
                token.content.removesuffix("\n").split("\n"), file_lines[token.map[0] + 1 : token.map[1]], strict=False
            )
            yield words[0], [TextLine(text, line.offset + max(0, len(line.text) - len(text))) for text, line in pairs]
