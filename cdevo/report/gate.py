"""What the hook says on the terminal. A blocked commit has to fit on one screen."""

from collections.abc import Iterator, Sequence

from cdevo.gate.policy import passes
from cdevo.report import phrases
from cdevo.report.text import Line, Span, verdict_line, witness_lines
from cdevo.semantics.wording import counted
from cdevo.versions.outcome import Outcome

_DETAILED_FILES = 4
_PASSING_FILES = 3
_WITNESS_OBJECTS = 3


def gate_lines(outcomes: Sequence[Outcome], allowed: frozenset[str], command: str) -> Iterator[Line]:
    """`command` is what to put `CDEVO_ALLOW` in front of."""
    blocked = [outcome for outcome in outcomes if not passes(outcome.label, allowed)]
    passing = [outcome for outcome in outcomes if passes(outcome.label, allowed)]
    shown = passing[:_PASSING_FILES] if blocked else passing
    yield from map(_passing_line, shown)
    if len(shown) < len(passing):
        yield f"cdevo: … and {counted(len(passing) - len(shown), 'more file')} that may pass"
    if not blocked:
        return
    yield Span(f"cdevo: blocked by {counted(len(blocked), 'diagram')}", "error")
    example = next((outcome for outcome in blocked if outcome.comparison), None)
    for outcome in blocked[:_DETAILED_FILES]:
        yield from _blocked_lines(outcome, in_full=outcome is example, alone=len(blocked) == 1)
    if rest := blocked[_DETAILED_FILES:]:
        yield f"also: {', '.join(phrases.abridged((f'{it.path} ({it.label})' for it in rest), 3))}"
    yield ""
    yield from advice(blocked, command)


def advice(blocked: Sequence[Outcome], command: str) -> Iterator[str]:
    labels = dict.fromkeys(outcome.label for outcome in blocked)
    if "unreadable" in labels:
        del labels["unreadable"]
        yield "Mend the error and stage the file again; or leave the file out with the hook's --exclude."
    if labels:
        yield f"If you mean it: CDEVO_ALLOW={','.join(labels)} {command}"


def title(outcome: Outcome) -> str:
    return f"{outcome.renamed_from} → {outcome.path}" if outcome.renamed_from else outcome.path


def _passing_line(outcome: Outcome) -> Line:
    comparison = outcome.comparison
    note = phrases.gist(comparison) if comparison else phrases.outcome_note(outcome)
    basis = phrases.basis(comparison) if comparison and not phrases.has_default_settings(comparison) else ""
    return (
        f"cdevo: {title(outcome)}: ",
        Span(outcome.label, outcome.label),
        basis and f" ({basis})",
        f": {note}",
        outcome.remark and f" ({outcome.remark})",
    )


def _blocked_lines(outcome: Outcome, *, in_full: bool, alone: bool) -> Iterator[Line]:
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
    for name, direction in phrases.directions(comparison):
        if direction.headline:
            yield (
                "  ",
                Span(phrases.HEADINGS[name], "bold"),
                f": {phrases.cited(direction.headline, comparison)}",
            )
            if in_full:
                yield from witness_lines(direction.witnesses[0], "    ", _WITNESS_OBJECTS)
        elif direction.status == "unknown":
            yield f"  {phrases.HEADINGS[name]}: {phrases.empty_direction(direction, None)}"
        if not alone and direction.status in ("found", "unknown"):
            break
    if alone and comparison.warnings:
        yield f"  warning: {'; '.join(phrases.abridged(comparison.warnings, 1))}"
    if alone and comparison.not_compared:
        yield f"  not compared: {'; '.join(phrases.abridged(comparison.not_compared, 1))}"
