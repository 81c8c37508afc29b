"""How every drawing of classes marks what changed."""

from cdevo.diff.excerpt import Excerpt
from cdevo.semantics.wording import counted

SIGNS = {"": "", "added": "+", "removed": "−", "changed": "Δ"}


def signed_lines(mark: str, lines: list[str]) -> list[str]:
    """The label of a line in a drawing. The sign stands before each changed value, or else at the start."""
    if not mark or not lines:
        return lines or [SIGNS[mark]] * bool(mark)
    signed = [at for at, line in enumerate(lines) if " → " in line] or [0]
    return [f"{SIGNS[mark] if at in signed else ' '} {line}" for at, line in enumerate(lines)]


def folded_note(whole: Excerpt, drawn: Excerpt) -> str:
    """What a drawing of the classes leaves out."""
    cut = sum(it.is_needed for it in whole.classifiers[len(drawn.classifiers) :])
    unchanged = whole.type_count - len(drawn.classifiers) - cut
    parts = [
        counted(number, noun) for number, noun in ((cut, "more changed type"), (unchanged, "other type")) if number
    ]
    return f"Not drawn: {' and '.join(parts)}." if parts else ""
