"""Short ways to write and compare diagrams."""

import cdevo


def cd(body):
    return f"classdiagram Model {{\n{body}\n}}\n"


def compare(old, new, **options):
    return cdevo.compare(cdevo.parse(cd(old), "old.cd"), cdevo.parse(cd(new), "new.cd"), **options)


def smallest(comparison):
    """The size of each direction's first witness; 0 for none."""
    both = (comparison.removed, comparison.added)
    assert "unknown" not in [direction.status for direction in both]
    return tuple(len(direction.witnesses[0].objects) if direction.witnesses else 0 for direction in both)


def team(size, extra=""):
    """A smaller `size` is a refinement. The text is long enough for git to follow a rename."""
    return cd(
        "  class Team {\n    String name;\n    Date founded;\n  }\n  class Player {\n    String name;\n  }\n"
        f"  association Team -> (squad) Player [0..{size}];\n{extra}"
    )
