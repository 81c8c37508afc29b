"""The list of changes: every edit in the diagram's own terms, with what it does to the meaning."""
