"""Workflow commands, which GitHub shows as annotations on the changed lines of a pull request."""

from collections.abc import Iterator, Sequence

from cdevo.diagram.imports import file_of
from cdevo.gate.folding import folded
from cdevo.gate.policy import Ruling
from cdevo.report import phrases
from cdevo.report.gate import importers_note, remark_on


def annotations(rulings: Sequence[Ruling]) -> Iterator[str]:
    """Those that block come first, as GitHub shows only the first few of a step."""
    for finding in sorted(folded(rulings), key=lambda it: not it.ruling.blocked):
        outcome = finding.ruling.outcome
        level, title = "error" if finding.ruling.blocked else "notice", f"{outcome.path}: {outcome.label}"
        notes = "".join(f"; {note}" for note in (remark_on(outcome), *importers_note(finding)) if note)
        if outcome.comparison and not phrases.has_default_settings(outcome.comparison):
            notes += f" ({phrases.basis(outcome.comparison)})"
        changes = [it for it in outcome.comparison.changes if it.effect != "none"] if outcome.comparison else []
        for change in changes:
            # What was removed has no line in the new file; its old number is near the gap.
            line = change.new_line or change.old_line or 1
            yield _command(level, file_of(line, outcome.path), line, title, f"{change.effect}: {change.message}{notes}")
        if outcome.event == "unreadable" and (error := outcome.error):
            yield _command(level, error.path, error.line, title, error.message + notes)
        elif finding.ruling.blocked and not changes:
            why = phrases.gist(outcome.comparison) if outcome.comparison else phrases.outcome_note(outcome)
            yield _command(level, outcome.path, 1, title, why + notes)


def _command(level: str, path: str, line: int, title: str, message: str) -> str:
    return f"::{level} file={_property(path)},line={line},title={_property(title)}::{_data(message)}"


def _data(text: str) -> str:
    """The runner also obeys an older form of command, anywhere in a line."""
    return phrases.printable(text).replace("%", "%25").replace("##[", "## [")


def _property(text: str) -> str:
    return _data(text).replace(":", "%3A").replace(",", "%2C")
