"""What the hook says on the terminal. A blocked commit has to fit on one screen."""

from collections.abc import Iterator, Sequence

from cdevo.diff.result import Comparison
from cdevo.gate.folding import Finding, folded
from cdevo.gate.policy import Ruling
from cdevo.report import phrases
from cdevo.report.advice import Advice
from cdevo.report.changes import change_lines
from cdevo.report.terminal import Display, Line, Span
from cdevo.report.text import verdict_line, witness_lines
from cdevo.semantics.wording import counted
from cdevo.versions.outcome import Outcome

_DETAILED_FILES = 3
_CHANGES_ALONE = 8
_FEW_CHANGES = 4
_PASSING_FILES = 3
_WITNESS_OBJECTS = 3
_NAMED_IMPORTERS = 8


def gate_lines(rulings: Sequence[Ruling], advice: Sequence[Advice], display: Display) -> Iterator[Line]:
    findings = folded(rulings)
    blocked = [it for it in findings if it.ruling.blocked]
    passing = [it for it in findings if not it.ruling.blocked]
    shown = passing[:_PASSING_FILES] if blocked else passing
    for finding in shown:
        outcome = finding.ruling.outcome
        yield "cdevo: ", *outcome_line(outcome)
        yield from (f"  {note}" for note in importers_note(finding))
        if outcome.comparison and display.all_changes:
            yield from change_lines(outcome.comparison, display, 0)
    if len(shown) < len(passing):
        yield f"cdevo: … and {counted(len(passing) - len(shown), 'more file')} that may pass"
    if not blocked:
        return
    yield Span(f"cdevo: blocked by {counted(sum(it.blocked for it in rulings), 'diagram')}", "error")
    example = next((it for it in blocked if it.ruling.outcome.comparison), None)
    for finding in blocked[:_DETAILED_FILES]:
        yield from _blocked_lines(finding.ruling.outcome, display, in_full=finding is example, alone=len(blocked) == 1)
        yield from (f"  {note}" for note in importers_note(finding))
    if rest := [it.ruling.outcome for it in blocked[_DETAILED_FILES:]]:
        yield f"also: {', '.join(phrases.abridged((f'{it.path} ({it.label})' for it in rest), 3))}"
    yield ""
    yield from (f"{text} {command}".rstrip() for text, command in advice)


def importers_note(finding: Finding) -> list[str]:
    by_label: dict[str, list[str]] = {}
    for importer in finding.importers:
        by_label.setdefault(importer.label, []).append(importer.path)
    groups = [f"{', '.join(phrases.abridged(paths, _NAMED_IMPORTERS))} ({label})" for label, paths in by_label.items()]
    return [f"through imports, this also changes {'; '.join(groups)}"] if groups else []


def remark_on(outcome: Outcome) -> str:
    return "; ".join(filter(None, [phrases.through_note(outcome.through), outcome.remark]))


def title(outcome: Outcome) -> str:
    return f"{outcome.renamed_from} → {outcome.path}" if outcome.renamed_from else outcome.path


def outcome_line(outcome: Outcome) -> tuple[str | Span, ...]:
    comparison = outcome.comparison
    note = phrases.gist(comparison) if comparison else phrases.outcome_note(outcome)
    basis = phrases.basis(comparison) if comparison and not phrases.has_default_settings(comparison) else ""
    return (
        f"{title(outcome)}: ",
        Span(outcome.label, outcome.label),
        phrases.after_renames(comparison) if comparison else "",
        basis and f" ({basis})",
        f": {note}",
        remark_on(outcome) and f" ({remark_on(outcome)})",
    )


def _blocked_lines(outcome: Outcome, display: Display, *, in_full: bool, alone: bool) -> Iterator[Line]:
    comparison = outcome.comparison
    if comparison is None:
        yield f"{title(outcome)}: ", Span(outcome.label, outcome.label)
        if remark := remark_on(outcome):
            yield f"  {remark}"
        if outcome.error:
            yield f"  {phrases.outcome_note(outcome)}"
            yield from (f"    {line}" for line in outcome.error.excerpt.splitlines() if alone)
        return
    yield verdict_line(comparison, title(outcome))
    if remark := remark_on(outcome):
        yield f"  {remark}"
    yield from change_lines(comparison, display, _CHANGES_ALONE if alone else 1, wrap=False)
    if in_full:
        yield from _example_lines(comparison, both_directions=alone and len(comparison.changes) <= _FEW_CHANGES)
    if alone and comparison.warnings:
        yield from (f"  warning: {line}" for line in phrases.warning_lines(comparison, 1)[:2])
    if alone and comparison.outside:
        yield f"  not compared: {'; '.join(phrases.abridged(comparison.outside, 1))}"


def _example_lines(comparison: Comparison, *, both_directions: bool) -> Iterator[Line]:
    directions = {name: phrases.shown_witnesses(comparison, name) for name in phrases.HEADINGS}
    telling = [name for name, direction in directions.items() if direction.status in ("found", "unknown")]
    if comparison.verdict_after_renames == "generalisation":
        telling.reverse()
    for name in telling if both_directions and comparison.verdict_after_renames == comparison.verdict else telling[:1]:
        direction, heading = directions[name], Span(phrases.HEADINGS[name], "bold")
        if direction.witnesses:
            yield "  ", heading, f": {phrases.cited(direction.witnesses[0].reasons[0], comparison)}"
            yield from witness_lines(direction.witnesses[0], "    ", _WITNESS_OBJECTS)
        else:
            yield "  ", heading, f": {phrases.empty_direction(direction, None)}"
