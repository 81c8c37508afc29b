"""Guesses what was renamed. A guess only says which names to align; what then holds is proved."""
