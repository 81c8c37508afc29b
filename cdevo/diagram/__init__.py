"""Bytes to syntax tree to resolved diagram, with source positions."""
