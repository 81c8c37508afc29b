"""One change is reported once, however many diagrams it reaches."""

from collections.abc import Sequence
from typing import NamedTuple

from cdevo.gate.policy import Ruling
from cdevo.versions.outcome import Outcome


class Finding(NamedTuple):
    ruling: Ruling
    importers: list[Outcome]
    """Other diagrams to which nothing happened but what this one shows."""


def folded(rulings: Sequence[Ruling]) -> list[Finding]:
    findings: list[tuple[Finding, set[object]]] = []
    for ruling in sorted(rulings, key=lambda it: (bool(it.outcome.through), -len(_facts(it.outcome)))):
        facts = _facts(ruling.outcome)
        alike = (it for it, shown in findings if facts <= shown and it.ruling.blocked == ruling.blocked)
        if ruling.outcome.through and facts and (finding := next(alike, None)):
            finding.importers.append(ruling.outcome)
        else:
            findings.append((Finding(ruling, []), facts))
    return sorted((finding for finding, _ in findings), key=lambda it: it.ruling.outcome.path)


def _facts(outcome: Outcome) -> set[object]:
    if not outcome.comparison:
        return {str(outcome.error)} if outcome.error else set()
    return {(it.subject, it.brief, it.effect) for it in outcome.comparison.changes if it.effect != "none"}
