"""Which verdicts may pass. The hook's idle path imports this, so it imports next to nothing."""

from cdevo.errors import CdevoError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from cdevo.diff.result import Comparison
    from cdevo.versions.outcome import Outcome

ALLOWABLE = ("equivalent", "refinement", "generalisation", "incomparable", "undecided", "deleted", "restored", "rename")


def allowed_verdicts(texts: list[str]) -> frozenset[str]:
    """Each text is one verdict, or several with commas between them."""
    names = _names_in(",".join(texts))
    for name in names:
        if name not in ALLOWABLE:
            raise CdevoError(f"cannot allow '{name}': choose from {', '.join(ALLOWABLE[1:])}")
    return frozenset(["equivalent", *names])


def declared_in(trailer: str) -> tuple[str, ...]:
    """A commit message can no longer be corrected, so a word that names no verdict is passed over."""
    return tuple(name for name in dict.fromkeys(_names_in(trailer)) if name in ALLOWABLE)


def _names_in(text: str) -> list[str]:
    return text.lower().replace("generalization", "generalisation").replace(",", " ").split()


def is_allowed(comparison: "Comparison", allowed: frozenset[str]) -> bool:
    return comparison.verdict in allowed or ("rename" in allowed and comparison.verdict_after_renames in allowed)


def passes(outcome: "Outcome", allowed: frozenset[str]) -> bool:
    if outcome.comparison:
        return is_allowed(outcome.comparison, allowed)
    return outcome.event in ("added", "mended", "skipped", "absent") or outcome.event in allowed


def still_to_allow(outcome: "Outcome", allowed: frozenset[str]) -> list[str]:
    """The least that would let a blocked outcome pass."""
    comparison = outcome.comparison
    if comparison and comparison.verdict_after_renames not in (comparison.verdict, "undecided", "incomparable"):
        return [name for name in ("rename", comparison.verdict_after_renames) if name not in allowed]
    return [outcome.label] if outcome.label in ALLOWABLE else []
