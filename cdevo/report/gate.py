"""What the hook says on the terminal. A blocked commit has to fit on one screen."""

from collections.abc import Iterator, Sequence

from cdevo.diff.result import Comparison
from cdevo.gate.policy import passes, still_to_allow
from cdevo.report import phrases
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


def gate_lines(outcomes: Sequence[Outcome], allowed: frozenset[str], command: str, display: Display) -> Iterator[Line]:
    """`command` is what to put `CDEVO_ALLOW` in front of."""
    blocked = [outcome for outcome in outcomes if not passes(outcome, allowed)]
    passing = [outcome for outcome in outcomes if passes(outcome, allowed)]
    shown = passing[:_PASSING_FILES] if blocked else passing
    for outcome in shown:
        yield _passing_line(outcome)
        if outcome.comparison and display.all_changes:
            yield from change_lines(outcome.comparison, display, 0)
    if len(shown) < len(passing):
        yield f"cdevo: … and {counted(len(passing) - len(shown), 'more file')} that may pass"
    if not blocked:
        return
    yield Span(f"cdevo: blocked by {counted(len(blocked), 'diagram')}", "error")
    example = next((outcome for outcome in blocked if outcome.comparison), None)
    for outcome in blocked[:_DETAILED_FILES]:
        yield from _blocked_lines(outcome, display, in_full=outcome is example, alone=len(blocked) == 1)
    if rest := blocked[_DETAILED_FILES:]:
        yield f"also: {', '.join(phrases.abridged((f'{it.path} ({it.label})' for it in rest), 3))}"
    yield ""
    yield from advice(blocked, allowed, command)


def advice(blocked: Sequence[Outcome], allowed: frozenset[str], command: str) -> Iterator[str]:
    if any(outcome.event == "unreadable" for outcome in blocked):
        yield "Mend the error and stage the file again; or leave the file out with the hook's --exclude."
    if names := dict.fromkeys(name for outcome in blocked for name in still_to_allow(outcome, allowed)):
        yield f"If you mean it: CDEVO_ALLOW={','.join(names)} {command}"
    if "rename" in names:
        yield "To let renames through every time, give the hook --allow rename."


def title(outcome: Outcome) -> str:
    return f"{outcome.renamed_from} → {outcome.path}" if outcome.renamed_from else outcome.path


def _passing_line(outcome: Outcome) -> Line:
    comparison = outcome.comparison
    note = phrases.gist(comparison) if comparison else phrases.outcome_note(outcome)
    basis = phrases.basis(comparison) if comparison and not phrases.has_default_settings(comparison) else ""
    return (
        f"cdevo: {title(outcome)}: ",
        Span(outcome.label, outcome.label),
        phrases.after_renames(comparison) if comparison else "",
        basis and f" ({basis})",
        f": {note}",
        outcome.remark and f" ({outcome.remark})",
    )


def _blocked_lines(outcome: Outcome, display: Display, *, in_full: bool, alone: bool) -> Iterator[Line]:
    comparison = outcome.comparison
    if comparison is None:
        yield f"{title(outcome)}: ", Span(outcome.label, outcome.label)
        if outcome.remark:
            yield f"  {outcome.remark}"
        if outcome.error:
            yield f"  {phrases.outcome_note(outcome)}"
            yield from (f"    {line}" for line in outcome.error.excerpt.splitlines() if alone)
        return
    yield verdict_line(comparison, title(outcome))
    if outcome.remark:
        yield f"  {outcome.remark}"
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
