"""One version of a diagram's file."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from cdevo.diagram.imports import NO_IMPORTS, Imports
from cdevo.diagram.model import Diagram
from cdevo.errors import DiagramError, ForeignFileError, NoDiagramError
from cdevo.notations.files import Files
from cdevo.notations.imports.search import ImportSearch
from cdevo.notations.parse import notation_for, parse_with
from cdevo.notations.table import notation_of


class Version(NamedTuple):
    path: str
    """What messages call it."""
    content: bytes
    sources: tuple[str, ...] = ()
    """The paths in its tree on which it depends: the links that lead to it, then the file itself."""
    broken_link: str = ""
    """`outside` or `missing`, if it is a symbolic link that leads to no file of the repository."""
    imports: Imports = NO_IMPORTS

    @property
    def substance(self) -> tuple[object, ...]:
        """Equal for two versions that certainly read the same, wherever they are."""
        return self.content, self.broken_link, self.imports.files, self.imports.leads

    @property
    def contents(self) -> list[bytes]:
        return [self.content, *(file.content for file in self.imports.files)]

    def diagram(self) -> Diagram:
        """Raises DiagramError."""
        notation = notation_of(self.path)
        if self.broken_link and notation and notation.may_hold_diagram:
            raise NoDiagramError("this symbolic link leads to no file of the repository", self.path)
        if self.broken_link == "outside":
            raise ForeignFileError("this symbolic link leads out of the repository, so it is not followed", self.path)
        if self.broken_link:
            raise DiagramError(
                f"this symbolic link leads to no file: {self.content.decode(errors='replace')}", self.path
            )
        return parse_with(self.content, self.path, self.imports)

    def called(self, prefix: str) -> "Version":
        """With `prefix` before its name, and before those of the files that it reaches."""
        files = tuple(it._replace(name=prefix + it.name) for it in self.imports.files)
        return self._replace(path=prefix + self.path, imports=replace(self.imports, files=files))


def same_but_for_line_ends(first: bytes, second: bytes) -> bool:
    """A checkout may convert them."""
    return first == second or first.replace(b"\r\n", b"\n") == second.replace(b"\r\n", b"\n")


def changed_imports(old: Version | None, new: Version | None) -> tuple[str, ...]:
    """The imported files that changed, came or went."""
    if not old or not new or old.imports == new.imports:
        return ()
    return old.imports.differing_from(new.imports) or tuple(file.name for file in new.imports.files)


def version_in(files: Files, path: str) -> Version | None:
    target, links = files.route(path)
    content = files.content(target) if target else None
    sources = (*links, target) if target else links
    if target and content is not None:
        if not files.follows_imports:
            return Version(path, content, sources)
        imports = _search_in(files).imports_of(target, content, notation_for(path, content))
        return Version(path, content, sources, imports=imports)
    text = files.link_text(path) if path in links else None
    if text is None:
        return None
    return Version(path, text.encode(errors="replace"), sources, "outside" if target is None else "missing")


_search_in = lru_cache(maxsize=8)(ImportSearch)
