"""Bounds on input, far above real use, so that a hostile file is refused instead of exhausting the machine."""

MAX_NESTING = 50
MAX_TYPES = 10_000
MAX_INHERITANCE_DEPTH = 3_000
MAX_MULTIPLICITY = 10**18
