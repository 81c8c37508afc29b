"""Models that span files: which files a diagram reaches, and which of their types belong to it."""
