"""Finds a smallest object model that a diagram allows and that answers a question, or proves there is none."""
