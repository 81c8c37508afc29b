"""The errors that cdevo expects: bad input and bad usage. Anything else is a bug."""


class CdevoError(Exception):
    """A problem that the user can fix. Its text names the cause."""


class DiagramError(CdevoError):
    """A file that cannot be read as a diagram. Lines and columns count from 1."""

    def __init__(self, message: str, path: str, line: int = 1, column: int = 1, excerpt: str = "") -> None:
        super().__init__(message, path, line, column, excerpt)
        self.message = message
        self.path = path
        self.line = line
        self.column = column
        self.excerpt = excerpt
        """The offending line with a caret under it, or nothing."""

    def __str__(self) -> str:
        return f"{self.path}:{self.line}:{self.column}: {self.message}"


class ForeignFileError(DiagramError):
    """A file that has a diagram's suffix, but belongs to another tool."""


class GitError(CdevoError):
    """Git is missing, or the repository does not hold what was asked for."""


class GitFailure(GitError):
    """A git command failed. The text is git's own, and may have several lines."""


class NoDiagramError(ForeignFileError):
    """A file of a notation that has other uses too, and that holds no class diagram."""
