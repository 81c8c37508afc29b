"""Takes comments out, expands the simple macros and variables, and puts in the files that were found for `!include`."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from cdevo.diagram.limits import MAX_EXPANSION, MAX_NESTING
from cdevo.diagram.source import TextLine
from cdevo.notations.imports.references import file_in_include
from cdevo.notations.plantuml.blocks import selected
from cdevo.notations.plantuml.kinds import declares_classes, other_kind
from cdevo.notations.sketch.model import Sketch

_DEFINITION = re.compile(r"([$\w]+)(?:\(([^()]*)\))?\s*(.*)")
_VARIABLE = re.compile(r"!(?:global\s+|local\s+)?([$\w]+)\s*(\??)=\s*(.*)")
_USE = re.compile(r"(?<![\w$])([$\w]+)(\((?:\"[^\"]*\"|[^()\"]|\([^()]*\))*+\))?")
_STYLE_NAME = re.compile(r"style|theme|skin|colou?r|sprite|icon|font|config|setting|legend|c4", re.IGNORECASE)
_HARMLESS = ("pragma", "theme", "log", "assert", "startsub", "endsub", "dump_memory", "option")


class _Macro(NamedTuple):
    parameters: dict[str, str] | None
    """With their defaults. None for a plain name."""
    body: str


class Preprocessor:
    def __init__(self, sketch: Sketch) -> None:
        self._sketch = sketch
        self._macros: dict[str, _Macro] = {}
        self._expanded = 0
        self._including = [""]
        self._included: set[tuple[str, str]] = set()
        self.addresses: list[str] = []
        """What every `!include` named."""
        self.notes: list[tuple[str, TextLine, str]] = []
        """What is left out, and the warning for it. They count only if this turns out to be a class diagram."""

    def run(self, lines: list[TextLine]) -> Iterator[TextLine]:
        remaining = _without_comments(lines)
        taken: list[bool] = []
        for line in remaining:
            if not (taken or self._macros or line.text.startswith("!")):
                yield line
                continue
            directive = re.match(r"!\s*(\w*)\s*(.*)", line.text)
            word, rest = (directive[1].lower(), directive[2]) if directive else ("", "")
            if word in ("if", "ifdef", "ifndef", "else", "elseif", "endif"):
                self._branch(taken, word, rest, line)
            elif all(taken) and directive:
                yield from self._directive(word, rest, line, remaining)
            elif all(taken):
                texts = self._expand(line.text, line, 0).split("\n") if self._macros else [line.text]
                yield from (TextLine(text.strip(), line.offset) for text in texts if text.strip())
            else:
                self.notes.append(("line in a branch not taken", line, ""))

    def _branch(self, taken: list[bool], word: str, condition: str, line: TextLine) -> None:
        if word in ("ifdef", "ifndef"):
            taken.append((condition.strip() in self._macros) == (word == "ifdef"))
        elif word == "if":
            taken.append(True)
            self.notes.append(("condition", line, "!if is not supported: its first branch is read"))
        elif taken and word == "endif":
            taken.pop()
        elif taken:
            taken[-1] = word == "else" and not taken[-1]

    def _directive(self, word: str, rest: str, line: TextLine, remaining: Iterator[TextLine]) -> Iterator[TextLine]:
        variable = _VARIABLE.fullmatch(line.text)
        if word == "unquoted":
            word, _, rest = rest.partition(" ")
        definition = _DEFINITION.fullmatch(rest.strip())
        if variable:
            if not variable[2] or variable[1] not in self._macros:
                self._macros[variable[1]] = _Macro(None, _unquoted(self._expand(variable[3], line, 0)))
        elif word == "define" and definition:
            self._macros[definition[1]] = _Macro(_parameters(definition[2]), definition[3])
        elif word in ("definelong", "procedure", "function") and definition:
            self._define_block(word, definition, line, remaining)
        elif word == "undef":
            self._macros.pop(rest.strip(), None)
        elif word.startswith("include") or word == "import":
            yield from self._include(word, _unquoted(self._expand(rest.strip(), line, 0)), line)
        elif word not in _HARMLESS:
            self.notes.append(("directive", line, f"!{word} is not supported, so it is not compared"))

    def _define_block(self, word: str, head: re.Match[str], line: TextLine, remaining: Iterator[TextLine]) -> None:
        body = [head[3]] if head[3] else []
        for inner in () if "!return" in head[3] else remaining:
            if re.match(r"!\s*end\s*(definelong|procedure|function)", inner.text):
                break
            body.append(inner.text)
        text = "\n".join(body)
        if returned := re.fullmatch(r"!return\s+(\"[^\"]*\"|[$\w]+)", text):
            text = _unquoted(returned[1])
        if (word == "function" and not returned) or re.search("^!", text, re.MULTILINE):
            warning = "" if other_kind(text) else f"the {word} {head[1]} is not simple enough to expand"
            self.notes.append((word, TextLine(f"{line.text} {text}", line.offset), warning))
        else:
            self._macros[head[1]] = _Macro(_parameters(head[2]), text)

    def _include(self, word: str, address: str, line: TextLine) -> Iterator[TextLine]:
        self.addresses.append(address)
        source = self._sketch.source
        file = source.imports.get((self._including[-1], file_in_include(address)))
        if not file:
            is_style = address.startswith("<") or _STYLE_NAME.search(address.rpartition("/")[2])
            warning = "" if is_style else f"{address} was not read; any classes in it are missing"
            self.notes.append(("include", line, warning))
            return
        selector = address.partition("!")[2].strip()
        is_repeated = (file.path, selector) in self._included
        if file.path in self._including or not file.content.strip() or (is_repeated and word != "include_many"):
            return
        self._included.add((file.path, selector))
        self._count_expansion(len(file.content) if is_repeated else 0, line)
        if len(self._including) > MAX_NESTING:
            raise source.error(f"includes are nested deeper than the limit of {MAX_NESTING}", line.offset)
        included, known_notes = source.open(file), len(self.notes)
        self._including.append(file.path)
        lines = list(self.run(selected(included.lines(), selector, is_sub=word == "includesub")))
        self._including.pop()
        if _STYLE_NAME.search(file.path.rpartition("/")[2]) and not declares_classes(included.text):
            self.notes[known_notes:] = [(aspect, at, "") for aspect, at, _ in self.notes[known_notes:]]
        yield from lines

    def _count_expansion(self, characters: int, line: TextLine) -> None:
        self._expanded += characters
        if self._expanded > MAX_EXPANSION:
            message = f"macros expand past the limit of {MAX_EXPANSION:,} characters"
            raise self._sketch.source.error(message, line.offset)

    def _expand(self, text: str, line: TextLine, depth: int) -> str:
        if depth > MAX_NESTING:
            raise self._sketch.source.error(f"macros are nested deeper than the limit of {MAX_NESTING}", line.offset)

        def replacement(use: re.Match[str]) -> str:
            name, call = use[1], use[2] or ""
            macro = self._macros.get(name)
            if not macro or (macro.parameters is not None and not call):
                return name + (call and f"({self._expand(call[1:-1], line, depth + 1)})")
            body = _applied(macro, call) if macro.parameters is not None else macro.body
            self._count_expansion(len(body) + 10, line)
            # A macro's own name in its body stands for itself.
            del self._macros[name]
            try:
                return self._expand(body + (call if macro.parameters is None else ""), line, depth + 1)
            finally:
                self._macros[name] = macro

        return _USE.sub(replacement, text) if len(text) <= 5_000 else text


def _without_comments(lines: list[TextLine]) -> Iterator[TextLine]:
    """A block comment starts at the beginning of a line, or ends on the line where it starts."""
    in_comment = False
    for line in map(TextLine.stripped, _joined(lines)):
        text, offset = line
        if text and not in_comment and "'" not in text:
            yield line
            continue
        if in_comment or (text.startswith("/'") and "'/" not in text[2:]):
            _, end, text = text.partition("'/") if in_comment else ("", "", "")
            in_comment = not end
        while (start := text.find("/'")) >= 0 and (stop := text.find("'/", start + 2)) >= 0 and len(text) <= 5_000:
            text = text[:start] + text[stop + 2 :]
        if text.strip() and not text.lstrip().startswith("'"):
            yield TextLine(text.strip(), offset)


def _joined(lines: list[TextLine]) -> Iterator[TextLine]:
    """A backslash at the end of a line continues it."""
    start: list[TextLine] = []
    for line in lines:
        if not start and not line.text.endswith("\\"):
            yield line
            continue
        start.append(line)
        if not line.text.endswith("\\") or line.text.endswith("\\\\") or line is lines[-1]:
            yield TextLine("".join(it.text[:-1] for it in start[:-1]) + line.text, start[0].offset)
            start.clear()


def _parameters(text: str | None) -> dict[str, str] | None:
    if text is None:
        return None
    pairs = (item.partition("=") for item in text.split(",") if item.strip())
    return {name.strip(): _unquoted(default.strip()) for name, _, default in pairs}


def _applied(macro: _Macro, call: str) -> str:
    arguments = [_unquoted(it.strip()) for it in re.findall(r"(?:\"[^\"]*\"|\([^()]*\)|[^,])+", call[1:-1])]
    values = (macro.parameters or {}) | dict(zip(macro.parameters or {}, arguments, strict=False))
    return re.sub(r"[$\w]+", lambda word: values.get(word[0], word[0]), macro.body).replace("##", "")


def _unquoted(text: str) -> str:
    return text[1:-1] if re.fullmatch(r"\"[^\"]*\"|'[^']*'", text) else text
