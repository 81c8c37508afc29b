"""Turns results into text, Markdown, object diagrams, Alloy and HTML."""
