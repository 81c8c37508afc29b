"""The readers: each turns one notation's text into the same syntax tree."""
