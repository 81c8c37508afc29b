"""Which verdicts may pass. The hook's idle path imports this, so it imports next to nothing."""

from cdevo.errors import CdevoError

ALLOWABLE = ("equivalent", "refinement", "generalisation", "incomparable", "undecided", "deleted", "restored")


def allowed_verdicts(texts: list[str]) -> frozenset[str]:
    """Each text is one verdict, or several with commas between them."""
    names = [name.strip().lower().replace("generalization", "generalisation") for it in texts for name in it.split(",")]
    for name in names:
        if name and name not in ALLOWABLE:
            raise CdevoError(f"cannot allow '{name}': choose from {', '.join(ALLOWABLE[1:])}")
    return frozenset(["equivalent", *filter(None, names)])


def passes(label: str, allowed: frozenset[str]) -> bool:
    """`label` is a verdict, or what happened in place of a comparison."""
    return label in ("added", "mended", "skipped") or label in allowed
