"""The diagrams of a PlantUML text, and the parts of it that an `!include` can select."""

import re
from collections.abc import Iterator

from cdevo.diagram.source import TextLine

_MARK = re.compile(r"\s*(?:@end\w+\s*(?=@start))?@(start|end)([a-z]*)")


def blocks_of(lines: list[TextLine]) -> Iterator[tuple[str, list[TextLine]]]:
    """Each diagram, with what follows its `@start`. A text without that mark is one diagram."""
    name, block = "", list[TextLine]()
    has_marks = False
    for line in lines:
        mark = _MARK.match(line.text)
        if not mark:
            block.append(line)
            continue
        if name or (mark[1] == "end" and not has_marks):
            yield name or "uml", block
        name, block, has_marks = mark[2] if mark[1] == "start" else "", [], True
    if name or not has_marks:
        yield name or "uml", block


def selected(lines: list[TextLine], selector: str, *, is_sub: bool) -> list[TextLine]:
    """What follows the `!` in an address is a diagram's number or id, or the name of a sub-part."""
    if is_sub:
        return list(_sub_parts(lines, selector))
    if selector and not selector.isdecimal():
        has_id = re.compile(rf"\s*@start\w+\s*\(\s*id\s*=\s*{re.escape(selector)}\s*\)")
        lines = lines[next((at for at, line in enumerate(lines) if has_id.match(line.text)), len(lines)) :]
    blocks = [block for _, block in blocks_of(lines)]
    number = int(selector[:9]) if selector.isdecimal() else 0
    return blocks[number] if number < len(blocks) else []


def _sub_parts(lines: list[TextLine], name: str) -> Iterator[TextLine]:
    is_inside = False
    for line in lines:
        words = line.text.split()
        if words[:1] in (["!startsub"], ["!endsub"]):
            is_inside = words == ["!startsub", name]
        elif is_inside:
            yield line
