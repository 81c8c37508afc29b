"""Compares two diagrams: which questions to ask, which witnesses to show, and how to explain them."""
