"""The engine for small object models: a SAT solver places objects and links."""
