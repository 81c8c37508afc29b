"""The versions of a diagram's file, and what happened to it between two of them."""
