"""Decides which changes to diagrams may be committed."""
