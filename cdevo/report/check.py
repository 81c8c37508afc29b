"""What `cdevo check` says on the terminal."""

from collections import defaultdict
from collections.abc import Iterator

from cdevo.check.classes import Survey
from cdevo.check.findings import Findings
from cdevo.diagram.imports import file_of, place_of
from cdevo.errors import DiagramError
from cdevo.report.phrases import abridged
from cdevo.report.terminal import Line, Span
from cdevo.semantics.wording import counted, listed

_SHOWN_OBJECTIONS = 20


def check_headline(path: str, result: Findings | DiagramError) -> Line:
    """One line for a diagram among several."""
    if isinstance(result, DiagramError):
        return f"{path}: ", Span("unreadable", "unreadable")
    warnings = f"; {counted(len(result.warnings), 'warning')}" if result.warnings else ""
    if result.passed:
        return f"{path}: ", Span("ok", "equivalent"), warnings
    if not result.classes:
        return f"{path}: ", Span("does not allow the object diagram", "error"), warnings
    if names := [it.class_name for it in result.classes.impossible]:
        return f"{path}: ", Span(f"{listed(names, 3)} can have no object", "error"), warnings
    return f"{path}: ", Span("undecided", "undecided"), warnings


def check_lines(findings: Findings) -> Iterator[Line]:
    path = findings.rules.diagram.path
    world = "" if findings.world == "sealed" else f" ({findings.world} world)"
    if findings.classes:
        yield from _class_lines(findings, findings.classes)
    for name, objections in findings.instances:
        verdict = Span("does not allow", "error") if objections else Span("allows", "equivalent")
        yield f"{path} ", verdict, f" the object diagram {name}", world
        texts = (f"{message} ({place_of(line, path)})" if line else message for message, _, line in objections)
        yield from (f"  {text}" for text in abridged(texts, _SHOWN_OBJECTIONS))


def _class_lines(findings: Findings, survey: Survey) -> Iterator[Line]:
    diagram = findings.rules.diagram
    by_lines: dict[tuple[tuple[int, ...], tuple[str, ...], tuple[str, ...]], list[str]] = defaultdict(list)
    for name, lines, missing in survey.impossible:
        by_lines[lines, tuple(map(file_of, lines)), missing].append(name)
    for (lines, _, missing), names in by_lines.items():
        first = diagram.types[names[0]]
        because = "these lines together" if len(lines) > 1 else "this line"
        headline = Span(f"{listed(names, len(names))} can have no object", "error")
        yield f"{place_of(first.line, diagram.path)}:{first.column}: ", headline, f", because of {because}:"
        yield from (f"  {place_of(line, diagram.path)}: {findings.text_of(line).strip()[:200]}" for line in lines)
        for name in missing:
            where = place_of(diagram.types[name].line, diagram.path)
            yield f"  {name} has no concrete subclass in the diagram, so there is no {name} object ({where})"
    if survey.undecided:
        yield (
            f"{diagram.path}: ",
            Span("undecided", "undecided"),
            f" for {listed(survey.undecided, 10)}: {survey.note}",
        )
    total = len(survey.possible) + len(survey.impossible) + len(survey.undecided)
    if not total:
        yield f"{diagram.path}: ", Span("ok", "equivalent"), "; there is no concrete class to check"
    elif findings.passed:
        yield (
            f"{diagram.path}: ",
            Span("ok", "equivalent"),
            f"; every concrete class can have an object ({total} checked)",
        )
    else:
        yield f"{diagram.path}: {len(survey.possible)} of {counted(total, 'concrete class')} can have an object"
