"""The reader for Ecore metamodels."""
