"""Compares every version in a file's history with the one before it."""
