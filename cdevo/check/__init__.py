"""Examines one diagram: which classes can have objects, and whether it allows an object diagram."""
