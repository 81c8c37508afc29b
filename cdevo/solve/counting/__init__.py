"""The engine for every size: z3 counts objects and links, and the counts are then linked."""
