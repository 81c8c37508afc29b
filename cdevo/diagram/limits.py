"""Bounds on input, far above real use, so that a hostile file is refused instead of exhausting the machine."""

MAX_NESTING = 50
MAX_TYPES = 10_000
MAX_INHERITANCE_DEPTH = 3_000
MAX_MULTIPLICITY = 10**18
MAX_EXPANSION = 500_000
"""Characters that the macros of one diagram may give."""
