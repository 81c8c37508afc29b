"""Finds the class diagrams in PlantUML text."""

from cdevo.diagram.source import Source, TextLine
from cdevo.diagram.syntax import DiagramSyntax
from cdevo.errors import NoDiagramError
from cdevo.notations.plantuml.blocks import blocks_of
from cdevo.notations.plantuml.kinds import certain_other_kind, may_declare_classes, other_kind
from cdevo.notations.plantuml.preprocessor import Preprocessor
from cdevo.notations.plantuml.statements import Statements
from cdevo.notations.sketch.interpret import interpret
from cdevo.notations.sketch.model import Sketch


def read_diagram(source: Source) -> DiagramSyntax:
    sketch = Sketch(source)
    if other := draw(sketch, source.lines()):
        raise NoDiagramError(f"this is {other}, not a class diagram", source.path)
    return interpret(sketch)


def draw(sketch: Sketch, lines: list[TextLine]) -> str | None:
    """Returns what the text is, if it holds no class diagram."""
    kinds = [_draw_block(sketch, block) if name == "uml" else name for name, block in blocks_of(lines)]
    if None in kinds:
        return None
    kind = next((it for it in kinds if it and it != "empty"), None)
    return f"a PlantUML {kind} diagram" if kind else "PlantUML text without any class"


def _draw_block(sketch: Sketch, block: list[TextLine]) -> str | None:
    written = "\n".join(line.text for line in block)
    if not may_declare_classes(written) and (kind := certain_other_kind(written)):
        return kind
    preprocessor = Preprocessor(sketch)
    lines = list(preprocessor.run(block))
    if kind := other_kind("\n".join(line.text for line in lines)):
        return kind
    for aspect, line, warning in preprocessor.notes:
        sketch.leave_out(aspect, line.text, line.offset, warning)
    Statements(sketch, lines).draw()
    return None
